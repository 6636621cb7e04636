"""What an earlier release offered and the project does not use. Only the table leads here."""
