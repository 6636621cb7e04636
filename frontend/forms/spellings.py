"""Form fields for the register's facts, which take them as a Japanese office writes them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms

from buildings.fields import Field
from buildings.validation import checked_value
from core.errors import InputError
from core.i18n import gettext as _
from core.japanese import METRES, UnreadableError, parse_date, parse_number, parse_storeys

UNITS = {"m": METRES, "m/s": {"m/s": 1.0}, "m²": {"m2": 1.0, "平方メートル": 1.0, "平米": 1.0}}
COUNTERS = {"人": 1.0, "名": 1.0, "階": 1.0, "次": 1.0}
FLAGS = {"yes": True, "no": False}


class SpelledField(forms.CharField):
    """Text that `parse` turns into a value. A blank is None."""

    unit = ""

    def __init__(self, parse: Callable[[str], Any], example: str, **options: Any) -> None:
        super().__init__(**{"required": False, **options})
        self.parse, self.example = parse, example

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            parsed = self.parse(text)
        except UnreadableError:
            message = _("This could not be read. Write it like %(example)s.") % {"example": self.example}
            raise forms.ValidationError(message) from None
        except InputError as refusal:
            raise forms.ValidationError(str(refusal)) from None
        self.validate(parsed)
        return parsed


def _storeys_above_ground(text: str) -> int | None:
    storeys = parse_storeys(text)
    return storeys[0] if storeys else None


def _year(text: str) -> int | None:
    day = parse_date(text)
    return day.year if day else None


def _reader(spec: Field) -> tuple[Callable[[str], Any], str]:
    """How a fact is read, and an example of it."""
    if spec.type == "date":
        return parse_date, "1985/4/1, 昭和60年4月1日"
    if spec.name == "completion_year":
        return _year, "1985, 昭和60年"
    if spec.name == "storeys":
        return _storeys_above_ground, "5"
    units = UNITS.get(spec.unit, COUNTERS)
    return partial(parse_number, units=units), "2" if spec.type == "integer" else "2.5"


def spelled_field(spec: Field, **options: Any) -> SpelledField:
    parse, example = _reader(spec)

    def read(text: str) -> Any:
        value = checked_value(spec, parse(text))
        return int(value) if value is not None and spec.type == "integer" else value

    is_a_day = spec.type == "date" or spec.name == "completion_year"
    widget = forms.TextInput({"autocomplete": "off"} | ({} if is_a_day else {"inputmode": "decimal"}))
    field = SpelledField(read, example, **{"label": spec.label, "widget": widget, **options})
    field.unit = spec.unit
    return field


def fact_field(spec: Field, multiline: bool = False) -> forms.Field:
    options: dict[str, Any] = {"label": spec.label, "required": False}
    unknown = ("", _("Unknown"))
    if spec.type == "text":
        widget = forms.Textarea if multiline else forms.TextInput
        return forms.CharField(max_length=spec.max_length, widget=widget, **options)
    if spec.type == "choice":
        choices = [unknown, *((code, _(label)) for code, label in spec.choices.items())]
        return forms.ChoiceField(choices=choices, **options)
    if spec.type == "flag":
        choices = [unknown, ("yes", _("Yes")), ("no", _("No"))]
        return forms.TypedChoiceField(choices=choices, coerce=FLAGS.get, empty_value=None, **options)
    return spelled_field(spec)


def as_typed(value: Any) -> str:
    """A stored fact as its field shows it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value).removesuffix(".0" if isinstance(value, float) else "")
