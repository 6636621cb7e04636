"""PostgreSQL beyond the ORM: triggers, COPY and versioned edits."""
