"""The routes of buildings under /api/v1/."""
