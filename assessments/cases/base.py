"""What every document has in common: strict values, labelled fields, and errors that name their place."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Self, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from core.errors import InputError, Problem
from core.i18n import Message, gettext, translatable

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_MM_PER_M = 1000
# What a result can call missing although no field could supply it.
_BEYOND_THE_FORM = {
    "detailed_study": translatable("A detailed study, beyond these methods"),
    "renewed": translatable("A new version that confirms scour and debris for today's severer tsunami"),
    "further_checks": translatable("Further checks"),
    "secondary": translatable("A full secondary judgement"),
    "slow_water": translatable("A calculation that holds at 3.0 m/s, or under the hydrostatic pressure"),
    "h_columns": translatable("A detailed study of the thin H columns, or their strengthening"),
    "hinge_buckling": translatable("A detailed study of lateral buckling, or closer lateral braces"),
    "made_again": translatable(
        "The site's tsunami is severer, so the grounds and statements must be made again"
    ),
}


def spec(
    title: str,
    unit: str = "",
    *,
    hint: str = "",
    choices: Mapping[str, str] | None = None,
    from_city: bool = False,
    **constraints: Any,
) -> Any:
    """Declare a field. Title, hint and the choices' labels are `translatable`; constraints are pydantic's.

    `from_city` marks a value that a submission takes from the city's records, never from the consultant.
    """
    extra = {"unit": unit, "choices": dict(choices or {}), "from_city": from_city}
    shown: dict[str, Any] = {key: value for key, value in extra.items() if value}
    return Field(title=title, description=hint or None, json_schema_extra=shown, **constraints)


def problem(path: str, message: Message) -> Problem:
    return Problem(message, field=path)


def within(prefix: str, found: Problem) -> Problem:
    """The same problem, seen from the document that holds its block or row."""
    return replace(found, field=".".join(part for part in (prefix, found.field) if part))


class _ConflictsError(ValueError):
    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems


class Document(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False, frozen=True, defer_build=True)

    def conflicts(self) -> Iterator[Problem]:
        """Values that are possible alone but not together, with paths relative to this document."""
        return iter(())

    @field_validator("*", mode="before")
    @classmethod
    def _tidy(cls, value: Any) -> Any:
        if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
            return int(value)  # JSON and Excel do not tell 6.0 from 6
        if isinstance(value, str) and _CONTROL_CHARACTERS.search(value):
            raise _ConflictsError([Problem(Message("The text holds a control character."))])
        return value

    @model_validator(mode="after")
    def _refuse_conflicts(self) -> Self:
        if problems := list(self.conflicts()):
            raise _ConflictsError(problems)
        return self

    def to_json(self) -> dict[str, Any]:
        """With every default written out, so that a stored document keeps its meaning."""
        return self.model_dump(mode="json", exclude_none=True)


D = TypeVar("D", bound=Document)


def parse(model: type[D], data: Any) -> D:
    """Raises InputError with every problem, each with a dotted path such as faces.0.bands.1.top_m."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(*(p for detail in error.errors() for p in _problems(detail))) from None


_WRONG_VALUE = {
    "missing": translatable("This value is required."),
    "extra_forbidden": translatable("There is no such key. Check its spelling."),
    "float_type": translatable("Give a number."),
    "finite_number": translatable("Give a finite number."),
    "int_type": translatable("Give a whole number."),
    "bool_type": translatable("Give yes or no (true or false)."),
    "string_type": translatable("Give a text."),
    "list_type": translatable("Give a list."),
    "model_type": translatable("Give an object with keys and values."),
    "literal_error": translatable("Choose one of %(expected)s."),
    "greater_than": translatable("The value must be greater than %(gt)s."),
    "greater_than_equal": translatable("The value must be at least %(ge)s."),
    "less_than": translatable("The value must be less than %(lt)s."),
    "less_than_equal": translatable("The value must be at most %(le)s."),
    "too_short": translatable("At least %(min_length)s entries are needed."),
    "too_long": translatable("At most %(max_length)s entries are allowed."),
    "string_too_short": translatable("This value is required."),
    "string_too_long": translatable("The text can have at most %(max_length)s characters."),
}


def _problems(detail: ErrorDetails) -> list[Problem]:
    path = ".".join(map(str, detail["loc"]))
    context = detail.get("ctx", {})
    if isinstance(context.get("error"), _ConflictsError):
        return [within(path, found) for found in context["error"].problems]
    params = {key: _plain(value) for key, value in context.items()}
    is_length = path.endswith("_m") and not path.endswith("kn_m")
    if is_length and "le" in context and 100 <= detail["input"] <= _MM_PER_M * context["le"]:
        return [problem(path, Message("The value must be at most %(le)s m. Is it in mm?", **params))]
    text = _WRONG_VALUE.get(detail["type"], translatable("This value cannot be used."))
    return [problem(path, Message(text, **{k: v for k, v in params.items() if f"%({k})" in text}))]


def _plain(value: Any) -> str:
    return f"{value:,.10g}" if isinstance(value, int | float) else str(value).replace("' or '", "', '")


Kind = Literal["number", "integer", "flag", "text", "choice", "block", "rows", "numbers", "pairs"]


@dataclass(frozen=True)
class FieldSpec:
    """A field as a sheet, a form or a report needs it. A block is one nested document, and rows are many."""

    name: str
    kind: Kind
    title: str
    unit: str
    hint: str
    required: bool
    default: Any
    choices: Mapping[str, str]  # value → noted label
    from_city: bool
    limits: tuple[float | None, float | None]
    model: type[Document] | None

    @property
    def label(self) -> str:
        return gettext(self.title)

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@cache
def fields_of(model: type[Document]) -> dict[str, FieldSpec]:
    return {name: _describe(name, info) for name, info in model.model_fields.items()}


def label_of(model: type[Document], path: str) -> str:
    """A dotted path in words: faces.0.lever_arm_m is "Faces 1 › Lever arm"."""
    words: list[str] = []
    holder: type[Document] | None = model
    for part in path.split("."):
        if part.isdigit() and words:
            words[-1] += f" {int(part) + 1}"
            continue
        found = fields_of(holder).get(part) if holder else None
        words.append(found.label if found else gettext(_BEYOND_THE_FORM.get(part, part)))
        holder = found.model if found else None
    return " › ".join(words)


def _describe(name: str, info: FieldInfo) -> FieldSpec:
    extra: dict[str, Any] = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    bounds = {k: getattr(m, k) for m in info.metadata for k in ("ge", "gt", "le", "lt") if hasattr(m, k)}
    kind, model = _kind(info.annotation)
    return FieldSpec(
        name=name,
        kind=kind,
        title=info.title or name,
        unit=extra.get("unit", ""),
        hint=info.description or "",
        required=info.is_required(),
        default=None if info.is_required() else info.get_default(call_default_factory=True),
        choices=extra.get("choices", {}),
        from_city=extra.get("from_city", False),
        limits=(bounds.get("ge", bounds.get("gt")), bounds.get("le", bounds.get("lt"))),
        model=model,
    )


def _kind(annotation: Any) -> tuple[Kind, type[Document] | None]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType, Annotated):
        return _kind(next(argument for argument in arguments if argument is not NoneType))
    if origin is Literal:
        return "choice", None
    if origin is list:
        inner, model = _kind(arguments[0])
        return ("rows" if model else "pairs" if inner == "numbers" else "numbers"), model
    scalars: dict[type, Kind] = {float: "number", int: "integer", bool: "flag", str: "text"}
    return (scalars[annotation], None) if annotation in scalars else ("block", annotation)
