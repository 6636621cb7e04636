"""Retrofit and fragility studies, and the panels for them and for special structures."""

from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from assessments.explain.saved_study import KIND_LABELS, NO_STATUS, explain_saved
from assessments.explain.secondary import BLOCK_SECTIONS
from assessments.services import reports, studies, study_inputs
from assessments.services.standing import latest_record
from assessments.services.studies import RUNNERS, Subject
from assessments.workbook.study_layout import LAYOUTS
from buildings.models import Building
from core.access import READ_OR_SUBMIT, Capability, requires, user_of
from core.display.spreadsheets import XLSX_TYPE
from core.errors import InputError, Problem
from core.files import attachment
from core.i18n import gettext as _
from core.i18n import translatable
from frontend.forms.studies import StudyForm, StudyUploadForm
from frontend.layout.extensions import BuildingPanel
from frontend.requests.parameters import ids_in
from frontend.views.submissions.drafting import is_only_a_check, no_objection
from frontend.views.submissions.parts import roles, studies_context
from register.queries.dossier import may_have

START_LABELS = {
    "skeleton": translatable("Skeletonisation"),
    "weight": translatable("More weight", "study"),
    "openings": translatable("More openings", "study"),
    "piles": translatable("More piles", "study"),
}
MOST_PROBLEMS_SHOWN = 200


def _subject(request: HttpRequest, pk: int, method: str) -> Subject:
    if method not in LAYOUTS:
        raise Http404
    return studies.subject_of(user_of(request), pk)


def _first_values(request: HttpRequest, subject: Subject, method: str) -> dict[str, Any]:
    """Those of an earlier study (`?from=`), or rough figures for one kind of retrofit (`?start=`)."""
    if earlier := ids_in(request.GET.getlist("from")):
        siblings = studies.visible_studies(user_of(request)).filter(building=subject.submission.building)
        study = get_object_or_404(siblings, pk=earlier[0], method=method)
        return {**study.document, "title": study.title}
    start = request.GET.get("start", "")
    return subject.first_values(method, start) | {"title": _(START_LABELS.get(start, ""))}


def _context(request: HttpRequest, subject: Subject, method: str) -> dict[str, Any]:
    building = subject.submission.building
    return {
        "subject": subject,
        "building": building,
        "method": method,
        "kind": KIND_LABELS[method],
        **roles(request),
    }


@requires(*RUNNERS)
def study_add(request: HttpRequest, pk: int, method: str) -> HttpResponse:
    subject = _subject(request, pk, method)
    layout, faces = LAYOUTS[method], study_inputs.face_names(subject)
    if request.method == "POST":
        form = StudyForm.sent(layout, faces, request.POST)
        try:
            values = study_inputs.checked_values(subject, method, form.assembly())
            if is_only_a_check(request):
                return no_objection()
            return redirect("job-detail", studies.start(user_of(request), subject, method, values).pk)
        except InputError as refusal:
            form.add_problems(refusal.problems)
    else:
        form = StudyForm.showing(layout, faces, _first_values(request, subject, method))
    context = {
        "form": form,
        "starts": START_LABELS,
        "start": request.GET.get("start", ""),
        "no_status": NO_STATUS,
    }
    return render(request, "studies/form.html", context | _context(request, subject, method))


@requires(*RUNNERS)
def study_workbook(request: HttpRequest, pk: int, method: str) -> FileResponse:
    subject = _subject(request, pk, method)
    name, content = study_inputs.workbook(subject, method, _first_values(request, subject, method))
    return attachment(content, name, XLSX_TYPE)


@requires(*RUNNERS)
def study_upload(request: HttpRequest, pk: int, method: str) -> HttpResponse:
    subject, problems = _subject(request, pk, method), list[Problem]()
    form = StudyUploadForm(request.POST, request.FILES) if request.method == "POST" else StudyUploadForm()
    if form.is_valid():
        try:
            values = study_inputs.uploaded_values(subject, method, form.cleaned_data["workbook"])
            return redirect("job-detail", studies.start(user_of(request), subject, method, values).pk)
        except InputError as refusal:
            problems = refusal.problems
    context = {"form": form, "problems": problems[:MOST_PROBLEMS_SHOWN], "count": len(problems)}
    return render(request, "studies/upload.html", context | _context(request, subject, method))


@requires(*READ_OR_SUBMIT)
def study_detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    study = get_object_or_404(studies.visible_studies(user), pk=pk)
    context = {
        "study": study,
        "building": study.building,
        "shown": studies.described([study])[0],
        "explained": explain_saved(study.document, study.result, headed=True),
        "to_study": studies.submission_to_study(user, study.building_id),
        "no_status": NO_STATUS,
    }
    return render(request, "studies/detail.html", context | roles(request))


@requires(*READ_OR_SUBMIT)
def study_report(request: HttpRequest, pk: int) -> FileResponse:
    return reports.study_report(user_of(request), pk)


def _structure_panel(request: HttpRequest, building: Building) -> dict[str, Any] | None:
    record = latest_record(building)
    if not (record and (secondary := record.get("secondary")) and (result := secondary["result"])):
        return None
    explained = [
        section
        for name, explain in BLOCK_SECTIONS.items()
        if name in result
        for section in explain(secondary["document"], result)
    ]
    return {"explained": explained} if explained else None


def _studies_panel(request: HttpRequest, building: Building) -> dict[str, Any] | None:
    context = studies_context(request, building.pk) if may_have(building, "submissions") else {}
    return context if any(context.values()) else None


building_panels = [
    BuildingPanel(
        "structure",
        translatable("Isolation layer or steel frame"),
        "studies/structure.html",
        _structure_panel,
        Capability.READ,
        22,
    ),
    BuildingPanel(
        "studies",
        translatable("Retrofit and fragility studies"),
        "studies/panel.html",
        _studies_panel,
        Capability.READ,
        24,
    ),
]
