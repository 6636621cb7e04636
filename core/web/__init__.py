"""What applies to every request."""
