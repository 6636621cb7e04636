"""Comparisons of maps, and the chores that the scheduler repeats."""
