"""The wizard that takes a building list from upload to commit, and back."""

from pathlib import PurePath
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from buildings.fields import FIELDS
from buildings.importing.plan import LISTED, OUTCOME_LABELS, Outcome
from buildings.models import ListImport
from buildings.readers.inference import NAMED_LIKE_OPEN_GROUND
from buildings.readers.options import role_label
from buildings.services import list_imports
from buildings.services.list_work import REGISTER_MOVED
from core.access import Capability, can, requires, user_of
from core.db.versions import CHANGED_MEANWHILE
from core.display.spreadsheets import workbook_of
from core.errors import InputError
from core.files import attachment, download
from core.i18n import Message, gettext, translatable
from frontend.forms.building_import import CommitForm, LayoutForm, UploadForm, VersionForm
from frontend.forms.rendering import problems_on
from frontend.layout.extensions import NavGroup, NavItem
from frontend.requests.parameters import page_of
from frontend.views.common.wizards import Wizard
from hazard.services.sites import missed_city_warnings

PAGE_IMPORTS = 20
_TEMPLATE_ROLES = (
    *("external_id", "name", "address", "latitude", "longitude", "use", "structure", "storeys"),
    *("basement_storeys", "height_m", "short_side_m", "depth_m", "construction_date", "completion_year"),
    *("seismic", "refuge_floor", "capacity"),
)
_OF_A_REVERT = (Outcome.KEPT, Outcome.WITHDRAWN, Outcome.RESTORED)

WIZARD = Wizard(
    title=translatable("Import a building list"),
    home_label=translatable("Import a list"),
    home_route="building-import",
    steps=(
        translatable("Choose the file"),
        translatable("Check the columns"),
        translatable("Check the changes"),
        translatable("Imported", "import"),
    ),
    stylesheet="css/building_import.css",
    form=UploadForm,
    lead=translatable(
        "Choose the list that you already keep, as it is. You will see what would change before anything is "
        "saved."
    ),
    button=translatable("Read the file"),
    begin=lambda user, given: ("building-import-columns", list_imports.start(user, given["file"]).pk),
    start_template="building_import/start.html",
)
_COLUMNS, _CHANGES, _IMPORTED = 2, 3, 4  # its steps


def _upload(pk: int) -> ListImport:
    return get_object_or_404(list_imports.all_imports(), pk=pk)


@requires(Capability.IMPORT)
def start(request: HttpRequest) -> HttpResponse:
    earlier = list_imports.all_imports().defer("layout")
    return WIZARD.start(request, page=page_of(request, earlier, PAGE_IMPORTS))


@requires(Capability.IMPORT)
def columns(request: HttpRequest, pk: int) -> HttpResponse:
    upload = _upload(pk)
    if not upload.is_open:
        return redirect("building-import-detail", pk)
    if upload.is_busy:
        return WIZARD.waiting(request, _COLUMNS, upload.job, upload.file.name)
    if "forget" in request.POST:
        list_imports.forget_layout(user_of(request), pk, _version_seen(request))
        return redirect("building-import-columns", pk)
    form = LayoutForm(upload, request.POST or None)
    if form.is_valid():
        with problems_on(form):
            version, remember = form.cleaned_data["version"], form.cleaned_data["remember"]
            list_imports.revise(user_of(request), pk, version, form.to_options(), remember)
            return redirect(
                "building-import-columns" if form.changes_the_table else "building-import-detail", pk
            )
    context = {"upload": upload, "form": form, "parks": _parks(upload)}
    return WIZARD.page(request, "building_import/columns.html", _COLUMNS, context, upload.file.name)


def _version_seen(request: HttpRequest) -> int:
    form = VersionForm(request.POST)
    if not form.is_valid():
        raise InputError(CHANGED_MEANWHILE)
    return int(form.cleaned_data["version"])


def _parks(upload: ListImport) -> list[Message]:
    """The names that the person is asked to vouch for."""
    return [note for note in upload.notes if note.text == NAMED_LIKE_OPEN_GROUND]


@requires(Capability.IMPORT)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    upload = _upload(pk)
    if upload.is_busy:
        return WIZARD.waiting(request, _CHANGES if upload.is_open else 0, upload.job, upload.file.name)
    if upload.state == ListImport.State.DRAFT:
        return redirect("building-import-columns", pk)
    initial = {"version": upload.version, "as_designated": upload.as_designated}
    form_class = CommitForm if can(user_of(request), Capability.PROPOSE) else VersionForm
    form = form_class(request.POST or None, initial=initial)
    if upload.is_open and form.is_valid():
        with problems_on(form):
            list_imports.commit(user_of(request), pk, **form.cleaned_data)
            return redirect("building-import-detail", pk)
    context = {
        "upload": upload,
        "form": form,
        "misses": [] if upload.is_open else missed_city_warnings(),  # a map may have come before any building
        "register_moved": REGISTER_MOVED if REGISTER_MOVED in upload.notes else None,
        "notes": [
            note
            for note in upload.notes
            if note not in (REGISTER_MOVED, *upload.warnings, *upload.saved_settings)
        ],
    }
    context |= _lines(request, upload)
    step = _CHANGES if upload.is_open else 0 if upload.state == ListImport.State.REVERTED else _IMPORTED
    return WIZARD.page(request, "building_import/detail.html", step, context, upload.file.name)


def _lines(request: HttpRequest, upload: ListImport) -> dict[str, Any]:
    is_reverted = upload.state == ListImport.State.REVERTED
    counts = {outcome: upload.counts.get(outcome, 0) for outcome in OUTCOME_LABELS}
    present = [outcome for outcome, count in counts.items() if count]
    shown = request.GET.get("show") if request.GET.get("show") in present else next(iter(present), "")
    totals = _OF_A_REVERT if is_reverted else (*LISTED, Outcome.SKIPPED)
    return {
        "totals": [(outcome, gettext(OUTCOME_LABELS[outcome]), counts[outcome]) for outcome in totals],
        "tabs": [(outcome, gettext(OUTCOME_LABELS[outcome]), counts[outcome]) for outcome in present],
        "shown": shown,
        "has_details": shown not in (Outcome.ADDED, Outcome.UNCHANGED, Outcome.WITHDRAWN),
        "page": page_of(request, upload.lines.filter(outcome=shown)),
    }


@requires(Capability.IMPORT)
@require_POST
def revert(request: HttpRequest, pk: int) -> HttpResponse:
    list_imports.revert(user_of(request), _upload(pk).pk, _version_seen(request))
    return redirect("building-import-detail", pk)


@requires(Capability.IMPORT)
def report(request: HttpRequest, pk: int) -> HttpResponseBase:
    upload = _upload(pk)
    name = f"{PurePath(upload.file.name).stem}_{_('Import report')}.xlsx"
    return attachment(list_imports.report(upload), name)


@requires(Capability.IMPORT)
def original(request: HttpRequest, pk: int) -> HttpResponseBase:
    return download(_upload(pk).file)


@requires(Capability.IMPORT)
def template(request: HttpRequest) -> HttpResponseBase:
    headings = [FIELDS[role].heading if role in FIELDS else role_label(role) for role in _TEMPLATE_ROLES]
    return attachment(workbook_of(_("Building list"), headings, []), f"{_('Building list')}.xlsx")


nav_items = [
    NavItem(translatable("Import a list"), "building-import", Capability.IMPORT, NavGroup.DATA, order=10)
]
