"""The legal workflow: proposals, decisions and paperwork."""
