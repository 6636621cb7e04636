"""How a judgement reaches the layers above it. A receiver only calls a service."""

from django.dispatch import Signal

# Sent with `user` and the `building_ids` that got a new record, inside the judging transaction.
judged = Signal()
