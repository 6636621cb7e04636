"""What a list would do to the register, worked out on plain rows and without a database."""
