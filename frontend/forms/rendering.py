"""Makes `{{ form }}` accessible, and shows a service's refusal on the form that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.forms import BaseForm, BoundField
from django.forms.renderers import DjangoTemplates

from core.errors import ConflictError, InputError, RefusalError


class FormRenderer(DjangoTemplates):
    """A form may set `fieldsets`, as (legend, field names) pairs, and a field may set `unit`."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"

    def render(self, template_name: str, context: dict[str, Any], request: Any = None) -> str:
        if template_name == self.form_template_name:
            context = {**context, "groups": _groups(context["form"])}
        return super().render(template_name, context, request)


def _groups(form: BaseForm) -> list[tuple[str, list[BoundField]]]:
    remaining = {field.name: field for field in form.visible_fields()}
    groups = [
        (legend, [remaining.pop(name) for name in names if name in remaining])
        for legend, names in getattr(form, "fieldsets", ())
    ]
    return [group for group in (*groups, ("", list(remaining.values()))) if group[1]]


def add_problems(form: BaseForm, refusal: RefusalError) -> None:
    """Put each problem beside its field, or at the top of the form if it has none there."""
    for problem in refusal.problems:
        is_about_a_file = problem.row is not None or problem.cell
        if problem.field in form.fields and not is_about_a_file:
            form.add_error(problem.field, str(problem.message))
        else:
            form.add_error(None, str(problem))


@contextmanager
def problems_on(form: BaseForm) -> Iterator[None]:
    """Run a service. If it refuses the input, leave the block with the reasons on the form."""
    try:
        yield
    except (InputError, ConflictError) as refusal:
        add_problems(form, refusal)
