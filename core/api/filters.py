"""Filters that refuse what they cannot apply. One that was dropped would list buildings as if they met it."""

from typing import Any

from django_filters import BooleanFilter
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from core.i18n import gettext as _

_NOT_FILTERS = ("limit", "offset", "format", "_")  # the last is how scripts in a browser avoid its cache
_FLAGS = {"true", "false", "True", "False", ""}


class StrictFilterBackend(DjangoFilterBackend):
    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        known = view.filterset_class.base_filters
        problems = {}
        for name, values in request.query_params.lists():
            if name not in known and name not in _NOT_FILTERS:
                problems[name] = _("There is no such filter. Use: %(names)s") % {"names": ", ".join(known)}
            elif isinstance(known.get(name), BooleanFilter) and not _FLAGS.issuperset(values):
                problems[name] = _("Give true or false.")
        if problems:
            raise ValidationError(problems)
        return super().filter_queryset(request, queryset, view)
