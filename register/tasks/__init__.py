"""The jobs of the register app."""
