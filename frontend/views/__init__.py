"""Pages, in a folder for each job that a user does. Each folder lists its routes in `urls.py`."""
