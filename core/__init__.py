"""Users, city settings, history, jobs, and the reading of tables and Japanese values."""
