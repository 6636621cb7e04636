"""The structural data of one building, entered on screen."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from assessments.cases.grounds import WrittenFor
from assessments.explain.evidence import lapse_sentence
from assessments.services import submissions, workbooks
from assessments.services.assignments import visible_assignments
from assessments.workbook.flattening import roots_in_use
from assessments.workbook.writer import Prefilled
from core.access import Capability, requires, user_of
from core.errors import InputError
from frontend.forms.submission_form import CaseForm
from frontend.forms.workbook import AttachmentsForm
from frontend.views.submissions.drafting import is_only_a_check, no_objection, show_drafts


def _save(request: HttpRequest, building: Prefilled, form: CaseForm, files: AttachmentsForm) -> HttpResponse:
    user, assembly, files_are_valid = user_of(request), form.assembly(), files.is_valid()
    entries = [submissions.Entry(building.id, assembly.document, assembly.locate)]
    problems = list(assembly.problems)
    if assembly.document:
        problems += submissions.problems_of(user, entries, files.has_attachment)
    if problems or not files_are_valid:
        raise InputError(*problems, *files.problems)
    if is_only_a_check(request):
        return no_objection()
    drafts = submissions.save_drafts(user, entries, **files.cleaned_data)
    return show_drafts(request, drafts, workbooks.notices_of(building.name, assembly))


def _lapse(building: Prefilled) -> str:
    then, now = (
        (building.document or {})["written_for"],
        submissions.sites_of([building.id])[building.id].tsunami,
    )
    holds = WrittenFor.model_construct(None, **then).covers(
        now["depth_m"], now["depth_coefficient"], now.get("velocity_m_s")
    )
    return "" if holds else lapse_sentence(then, now)


@requires(Capability.SUBMIT)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    assignment = get_object_or_404(visible_assignments(user), pk=pk)
    [building] = workbooks.prefilled(user, [assignment.pk])
    latest = submissions.visible_submissions(user).filter(building_id=pk).first()
    is_post = request.method == "POST"
    files = AttachmentsForm(request.POST, request.FILES) if is_post else AttachmentsForm()
    files.offer_keeping(latest is not None and latest.files.filter(is_source=False).exists())
    if is_post:
        form = CaseForm.posted(request.POST)
        try:
            return _save(request, building, form, files)
        except InputError as refusal:
            form.add_problems(refusal.problems)
    else:
        form = CaseForm.starting_from(building.rows, roots_in_use(building.register, building.rows))
    context = {
        "building": building,
        "form": form,
        "files": files,
        "latest": latest,
        "objection": submissions.last_objection(user, pk),
        "lapse": _lapse(building),
        "can_submit": True,
    }
    return render(request, "drafting/form.html", context)
