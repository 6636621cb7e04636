"""What is checked before an uploaded file is read."""
