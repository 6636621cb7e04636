"""A synthetic city for trying Takadai. Its places, buildings and tsunamis are all invented.

Each module named sNN_… lists `demo_steps`, which run once, in the order of the modules' names.
"""
