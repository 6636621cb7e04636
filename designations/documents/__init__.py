"""The notices and the ledger, as files that the city can edit."""
