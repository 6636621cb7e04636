"""What the commands that read hazard maps share."""
