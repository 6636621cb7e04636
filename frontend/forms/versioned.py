"""A form for something that two people may edit at once. The second is told, and neither loses anything."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict

from core.errors import StaleError
from frontend.forms.rendering import problems_on


@dataclass(frozen=True)
class Difference:
    label: str
    theirs: str
    mine: str | None  # None where this user had left the field alone


def _text(value: Any) -> str:
    return "" if value is None or value is False else str(value).replace("\r\n", "\n").strip()


class VersionedForm(forms.Form):
    """`initial` holds what is stored now, `version` included, and the form carries what its user saw."""

    version = forms.IntegerField(widget=forms.HiddenInput)
    seen = forms.JSONField(widget=forms.HiddenInput, required=False)
    differences: list[Difference] | None = None  # set by `rebase`

    def remember(self, stored: Mapping[str, Any], version: int) -> None:
        self.stored = {name: value for name, value in stored.items() if name in self.fields}
        seen = {name: _text(value) for name, value in self.stored.items()}
        self.initial = {**self.stored, "version": version, "seen": seen}

    def typed(self, name: str) -> Any:
        return self[name].data

    def edited(self) -> list[str]:
        """The fields that no longer hold what is stored."""
        return [name for name, value in self.stored.items() if _text(self.typed(name)) != _text(value)]

    def rebase(self) -> None:
        """Move this user's edits onto what is stored now, and note what the other person changed."""
        seen = self.cleaned_data.get("seen")
        seen = seen if isinstance(seen, dict) else {}
        data = {name: self.typed(name) for name in self.fields}
        self.differences = []
        for name, theirs in self.stored.items():
            touched = _text(data[name]) != seen.get(name)
            if _text(theirs) not in (seen.get(name), _text(data[name])):
                mine = self._shown(name, data[name]) if touched else None
                self.differences.append(Difference(str(self[name].label), self._shown(name, theirs), mine))
            if not touched:
                data[name] = theirs
        self.data = data | {"version": self.initial["version"], "seen": json.dumps(self.initial["seen"])}

    def _shown(self, name: str, value: Any) -> str:
        if isinstance(value, bool):
            return "☑" if value else "☐"
        choices = dict(getattr(self.fields[name], "choices", ()))
        return str(choices.get(value, _text(value))) or "—"


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


@contextmanager
def saving(form: VersionedForm) -> Iterator[None]:
    """Like `problems_on`; and if someone else saved first, the form is made ready to be saved again."""
    with problems_on(form):
        try:
            yield
        except StaleError:
            form.rebase()
