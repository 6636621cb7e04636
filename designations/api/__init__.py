"""The routes of designations under /api/v1/."""
