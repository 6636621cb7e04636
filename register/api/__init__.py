"""The REST routes that give whole buildings."""
