"""What workers do for assessments."""
