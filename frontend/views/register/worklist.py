"""The worklist: which facts to collect next."""

from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode

from assessments.explain.worklist import gaps_of
from assessments.services import worklist
from assessments.services.present import places_of
from buildings.fields import FIELDS
from buildings.models import Building
from core.access import Capability, can, requires, user_of
from core.display.spreadsheets import XLSX_TYPE
from core.files import attachment
from core.i18n import translatable
from frontend.forms.register import MOST_WARDS
from frontend.layout.extensions import NavGroup, NavItem
from frontend.requests.parameters import page_of
from register.queries.cache import cached_figure


def _filters(request: HttpRequest) -> dict[str, str]:
    return {name: value for name in ("ward", "item") if (value := request.GET.get(name, "").strip())}


@requires(Capability.READ)
def worklist_page(request: HttpRequest) -> HttpResponse:
    user, filters = user_of(request), _filters(request)
    rows = worklist.worklist(user, **filters)
    page = page_of(request, rows.values_list("pk", flat=True))
    buildings: Any = worklist.with_records(rows).filter(pk__in=list(page))
    wards = Building.objects.exclude(ward="").order_by("ward").values_list("ward", flat=True).distinct()
    items = dict(worklist.item_counts(worklist.worklist(user, filters.get("ward", ""))))
    context = {
        "page": page,
        "rows": [(each, gaps_of(each.standing.assessment.typed_record)) for each in buildings],
        "places": places_of(rows),
        "city_places": cached_figure("places", lambda: places_of(Building.objects.active())),
        "filters": filters,
        "query": urlencode(filters),
        "wards": wards[:MOST_WARDS],
        "item_counts": (
            items | ({filters["item"]: items.get(filters["item"], 0)} if "item" in filters else {})
        ),
        "editable": FIELDS if can(user, Capability.EDIT) else (),
        "may_import": can(user, Capability.IMPORT),
    }
    return render(request, "worklist/list.html", context)


@requires(Capability.READ)
def worklist_export(request: HttpRequest) -> FileResponse:
    name, content = worklist.export(user_of(request), **_filters(request))
    return attachment(content, name, XLSX_TYPE)


nav_items = [
    NavItem(translatable("Facts to collect"), "worklist", Capability.READ, NavGroup.BUILDINGS, order=30)
]
