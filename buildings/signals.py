"""How the register reaches the layers above it. A receiver only calls a service."""

from django.dispatch import Signal

# Sent with `user` and `building_ids`, inside the import's transaction.
listed_as_designated = Signal()
