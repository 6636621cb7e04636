"""Commands that run with no server and no database."""
