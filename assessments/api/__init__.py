"""The routes of assessments under /api/v1/."""
