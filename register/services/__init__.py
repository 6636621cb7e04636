"""Every write of the register app."""
