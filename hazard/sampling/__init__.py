"""What a hazard map says of each site, and when that cannot be trusted."""
