"""How the register reaches the layers above it. A receiver only calls a service."""

from django.dispatch import Signal

# Sent with `user` and `building_ids`, inside the import's transaction.
listed_as_designated = Signal()
# Sent with `building_id`, under the building's lock. A receiver refuses by raising.
archiving = Signal()
