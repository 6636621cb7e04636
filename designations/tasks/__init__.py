"""Work that the scheduler repeats."""
