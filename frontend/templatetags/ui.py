"""The shared components of the pages: `{% load ui %}`."""

import html
import math
import secrets
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cache
from typing import Any
from urllib.parse import urlencode

from django import template
from django.core.paginator import Page
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString, mark_safe

from assessments.engine.status import Status
from assessments.explain.inputs import show_fact
from buildings.fields import FIELDS, field_label
from buildings.models import Building
from core.display.dates import show_date
from core.display.document import Section
from core.display.numbers import show_above, show_number, show_ratio
from core.errors import Problem
from core.i18n import Message, gettext
from core.i18n import gettext as _
from frontend.layout.document_html import render_block, render_blocks
from frontend.layout.glossary import GLOSSARY

register = template.Library()
register.simple_tag(render_block, name="document_block")
register.simple_tag(render_blocks, name="document_blocks")
register.filter("ratio", show_ratio)
register.filter("field_label", field_label)

MOST_PROBLEMS_SHOWN = 200
FULL_BAR_RATIO = 3.0
# An outline and the mark inside it, on a 16 × 16 grid: a status is told by its shape as well as its colour.
CIRCLE = "M8 .5a7.5 7.5 0 1 0 0 15A7.5 7.5 0 0 0 8 .5z"
STATUS_SHAPES = {
    Status.PASS: (CIRCLE, "M4.5 8.2l2.4 2.4 4.6-4.9"),
    Status.NEEDS_SECONDARY: ("M8 .5l8 14.5H0z", "M8 6v3.5M8 12.4v.1"),
    Status.FAIL: ("M1 1h14v14H1z", "M5 5l6 6M11 5l-6 6"),
    Status.INCOMPLETE: ("M8 0l8 8-8 8-8-8z", "M4.8 8h.1M8 8h.1M11.1 8h.1"),
    Status.OUT_OF_SCOPE: ("M4 1h8l4 7-4 7H4L0 8z", "M5 8h6"),
    Status.NOT_INUNDATED: (CIRCLE, "M8 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6z"),
}


@register.simple_block_tag
def capture(content: str) -> SafeString:
    """Keep rendered markup in a variable: `{% capture as name %}…{% endcapture %}`."""
    return mark_safe(content.strip())


@register.filter
def number(value: float | None, decimals: int = 2) -> str:
    return show_number(None if isinstance(value, str) else value, decimals)


@register.filter
def when(moment: datetime | None) -> str:
    return f"{timezone.localtime(moment):%Y/%m/%d %H:%M}" if moment else "—"


@register.filter
def era_date(day: date | None) -> str:
    if isinstance(day, datetime):
        day = timezone.localdate(day)
    return show_date(day) if day else "—"


@register.filter
def translated(text: Any) -> str:
    """A text marked with `translatable`, or a stored Message, in the active language."""
    return str(Message.from_json(text)) if isinstance(text, Mapping) else gettext(str(text))


@register.filter
def join_each(rows: Iterable[Iterable[object]], separator: str) -> list[SafeString]:
    """Like `join`, for each row. Every cell is escaped, and so is a separator that is not a literal."""
    between = conditional_escape(separator)
    return [SafeString(between.join([html.escape(str(cell)) for cell in row])) for row in rows]


@register.filter
def at_least(value: float | None) -> str:
    return show_above(value) if value else "—"


@register.filter
def outline_of(building: Building) -> str:
    """What tells a building from its namesakes: ward, kind, structure and storeys."""
    kinds = [name for name in ("kind", "use", "structure") if getattr(building, name) not in ("", "building")]
    storeys = _("%(count)s storeys") % {"count": building.storeys} if building.storeys else ""
    parts = (building.ward, *(show_fact(FIELDS[name], getattr(building, name)) for name in kinds), storeys)
    return " · ".join(filter(None, parts))


def _inline(name: str, **values: Any) -> SafeString:
    """A component without its file's last line break, which would show as a space inside a sentence."""
    return mark_safe(render_to_string(f"components/{name}.html", values).rstrip())


@cache
def _of_status(name: str, status: str, label: str, size: str = "") -> SafeString:
    """A table repeats a few of these many times. Without a status there is no shape."""
    shape = _inline("status_shape", shape=STATUS_SHAPES[Status(status)]) if status else ""
    return _inline(name, status=status or "neutral", label=label, size=size, shape=shape)


@register.simple_tag
def status_badge(status: str | None, size: str = "") -> SafeString:
    return _of_status(
        "status_badge", status or "", Status(status).label if status else _("Not judged yet"), size
    )


@register.simple_tag
def status_mark(status: str) -> SafeString:
    """The shape alone, for a narrow column. Put `status_legend` near it."""
    return _of_status("status_mark", status, Status(status).label)


@register.inclusion_tag("components/status_legend.html")
def status_legend() -> dict[str, Any]:
    return {"statuses": list(Status)}


@register.simple_tag
def term(key: str, label: str = "") -> SafeString:
    """A glossary term that explains itself when pressed."""
    name, explanation = GLOSSARY[key]
    return _inline(
        "term", id=secrets.token_hex(4), label=label or gettext(name), explanation=gettext(explanation)
    )


def _holds(ratio: float | None) -> bool:
    return ratio is None or ratio >= 1


@register.inclusion_tag("components/ratio_bar.html")
def ratio_bar(ratio: float | None) -> dict[str, str]:
    """A bar against the line at 1.0. None means no load. The number must stand beside it."""
    reach = (
        FULL_BAR_RATIO if ratio is None else 0 if math.isnan(ratio) else min(max(ratio, 0), FULL_BAR_RATIO)
    )
    return {
        "outcome": "pass" if _holds(ratio) else "fail",
        "percent": f"{100 * reach / FULL_BAR_RATIO:.1f}",
        "line_percent": f"{100 / FULL_BAR_RATIO:.1f}",
    }


@register.inclusion_tag("components/ratio_bars.html")
def ratio_bars(ratios: Iterable[tuple[str, float | None]]) -> dict[str, Any]:
    """A table of (label, ratio) pairs. A label that is a glossary key is explained."""
    return {
        "rows": [
            (term(label) if label in GLOSSARY else label, ratio, _holds(ratio)) for label, ratio in ratios
        ]
    }


@register.inclusion_tag("components/problems.html")
def problem_table(
    problems: Sequence[Problem | Mapping[str, Any]] | None, caption: str = ""
) -> dict[str, Any]:
    problems = problems or ()
    shown = [p if isinstance(p, Problem) else Problem.from_json(p) for p in problems[:MOST_PROBLEMS_SHOWN]]
    return {
        "problems": shown,
        "has_places": any(problem.place for problem in shown),
        "more": len(problems) - len(shown),
        "caption": caption,
    }


@register.inclusion_tag("components/pagination.html", takes_context=True)
def pagination(context: template.RequestContext, page: Page, parameter: str = "page") -> dict[str, Any]:
    def url(page_number: int) -> str:
        query = context.request.GET.copy()
        query[parameter] = str(page_number)
        return f"?{query.urlencode()}"

    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
    return {
        "page": page,
        "label": _("Pages"),
        "numbers": [(n, url(n) if isinstance(n, int) else "") for n in numbers],
        "previous_url": url(page.number - 1),
        "next_url": url(page.number + 1),
    }


@register.inclusion_tag("components/sort_heading.html", takes_context=True)
def sort_heading(
    context: template.RequestContext, key: str, label: str, css_class: str = ""
) -> dict[str, str]:
    """A column heading that sorts by `?sort=key`, then by `?sort=-key`."""
    given = context.request.GET
    direction = {key: "ascending", f"-{key}": "descending"}.get(given.get("sort", ""), "none")
    query = dict(given.lists(), sort=[f"-{key}" if direction == "ascending" else key])
    query.pop("page", None)
    return {
        "css_class": css_class,
        "direction": direction,
        "query": urlencode(query, doseq=True),
        "label": label,
    }


@register.inclusion_tag("components/sections.html")
def sections(sections: Sequence[Section], level: int = 3, folded: bool = False) -> dict[str, Any]:
    return {"sections": sections, "level": level, "folded": folded}
