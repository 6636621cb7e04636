from collections.abc import Callable
from functools import cached_property
from operator import attrgetter
from typing import Any, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from rest_framework import fields, serializers

Instance = TypeVar("Instance")
Step = Callable[[Any], Any]

_AS_STORED = (
    *(fields.BooleanField, fields.CharField, fields.ChoiceField, fields.FloatField, fields.IntegerField),
    *(fields.DictField, fields.ListField),
)


class QuickSerializer(serializers.Serializer[Instance]):
    """For long pages of model attributes that are JSON values already, which DRF would convert one by one."""

    @cached_property
    def _readers(self) -> list[tuple[str, Step, Step | None, bool]]:
        return [
            (
                name,
                field.get_attribute if field.source == "*" else attrgetter(str(field.source)),
                None if type(field) in _AS_STORED else field.to_representation,
                field.required,
            )
            for name, field in self.fields.items()
        ]

    def to_representation(self, instance: Instance) -> dict[str, Any]:
        shown = {}
        for name, read, convert, required in self._readers:
            try:
                value = read(instance)
            except ObjectDoesNotExist:
                value = None
            except AttributeError:
                if required:
                    raise
                continue
            shown[name] = value if value is None or convert is None else convert(value)
        return shown
