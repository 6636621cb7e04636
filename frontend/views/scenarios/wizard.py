"""Importing a hazard map or shore lines: upload, check the preview, answer its questions, import."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from core.access import Capability, requires, user_of
from core.errors import Problem
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import User
from frontend.forms.rendering import problems_on
from frontend.forms.scenarios import DraftForm, MapUploadForm, ReadingForm, ShoreUploadForm
from frontend.views.common.form_pages import posted
from frontend.views.common.wizards import Wizard
from frontend.views.scenarios import facts as scenario_facts
from hazard.layers.hazard_map import Detected
from hazard.layers.options import SEPARATE_LAYERS
from hazard.models import Draft
from hazard.models.draft import MAP
from hazard.services import drafts
from hazard.services.city import city_bounds


def _begin(user: User, given: dict[str, Any]) -> tuple[str, int]:
    layers = {layer: given[layer] for layer in SEPARATE_LAYERS if given.get(layer)}
    draft = drafts.begin(user, given.get("kind", MAP), given["name"], given["file"], layers)
    return "scenario-draft", draft.pk


MAP_WIZARD = Wizard(
    title=translatable("Import a hazard map"),
    home_label=translatable("Hazard maps"),
    home_route="scenario-list",
    breadcrumb=translatable("Import", "hazard"),
    steps=(
        translatable("Choose the file"),
        translatable("Check the preview", "hazard"),
        translatable("Import", "hazard"),
        translatable("Put into use"),
    ),
    stylesheet="css/scenarios.css",
    form=MapUploadForm,
    lead=translatable(
        "Use the file as you received it. You will see it drawn over the buildings before anything changes."
    ),
    button=translatable("Upload and preview"),
    begin=_begin,
    start_template="scenarios/upload.html",
    waiting_note=translatable(
        "A large file takes a minute or two. You may close this page, and continue later from the list of "
        "hazard maps."
    ),
)
SHORE_WIZARD = replace(
    MAP_WIZARD,
    title=translatable("Import coast or river lines"),
    steps=MAP_WIZARD.steps[:-1],  # lines go into use at once
    form=ShoreUploadForm,
)
_PREVIEW = 2  # the step


def _wizard(is_map: bool) -> Wizard:
    return MAP_WIZARD if is_map else SHORE_WIZARD


@requires(Capability.IMPORT)
def upload(request: HttpRequest, is_map: bool) -> HttpResponse:
    return _wizard(is_map).start(request, has_buildings=city_bounds() is not None)


@requires(Capability.IMPORT)
def review(request: HttpRequest, pk: int) -> HttpResponse:
    # The job first: if it has ended, the draft that is read next holds its preview.
    job = get_object_or_404(Draft.objects.select_related("job").only("job"), pk=pk).job
    draft = get_object_or_404(Draft.objects.defer("picture"), pk=pk)
    if job and not job.is_finished:
        if job.kind != drafts.PREVIEW:
            return redirect("job-detail", job.pk)
        return _wizard(draft.is_map).waiting(request, _PREVIEW, job, draft.name)
    preview = draft.preview or {"problems": [], "detected": [{} for _file in draft.files]}
    problems = [*map(Problem.from_json, preview["problems"]), *(job.problems if job else [])]
    readings = _reading_forms(request, draft, preview, problems)
    initial = {"name": draft.name, "blank_is_dry": readings[0].told.blank_is_dry}
    form = DraftForm(posted(request), initial, draft.is_map)
    if all([form.is_valid(), *(reading.is_valid() for reading in readings)]):
        with problems_on(form):
            return _act(request, draft, form, readings)
    context = {
        **preview,
        "draft": draft,
        "is_map": draft.is_map,
        "is_readable": bool(draft.preview) and not preview["problems"],
        "problems": problems,
        "form": form,
        "readings": [(reading, scenario_facts.reading_facts(reading.detected)) for reading in readings],
        "has_errors": any(reading.errors for reading in readings),
        "misses": [Problem.from_json(stored) for stored in preview.get("misses", [])],
        "histogram": scenario_facts.histogram(preview["summary"]) if "summary" in preview else [],
        "zeros_may_be_blank": "summary" in preview
        and scenario_facts.zeros_may_be_blank(preview["summary"], readings[0].detected),
        "picture_url": reverse("scenario-draft-picture", args=[pk]),
    }
    return _wizard(draft.is_map).page(request, "scenarios/review.html", _PREVIEW, context, draft.name)


def _reading_forms(
    request: HttpRequest, draft: Draft, preview: dict[str, Any], problems: list[Problem]
) -> list[ReadingForm]:
    doubts = [*problems, *map(Problem.from_json, preview.get("warnings", []))]
    names = {upload.file.name for upload in drafts.uploads_of(draft)}
    forms = []
    for place, (upload, found) in enumerate(zip(drafts.uploads_of(draft), preview["detected"], strict=True)):
        name = upload.file.name
        # A problem may name a file inside a zip.
        questions = {doubt.code for doubt in doubts if doubt.file == name or doubt.file not in names}
        if preview.get("misses"):
            questions |= {"crs", "axis_order"}
        detected = Detected(**{**found, "file": name})
        forms.append(
            ReadingForm(
                posted(request),
                f"file{place}",
                upload.options,
                detected,
                is_map=draft.is_map,
                is_layer=place > 0,
                questions=questions,
            )
        )
    return forms


def _act(request: HttpRequest, draft: Draft, form: DraftForm, readings: list[ReadingForm]) -> HttpResponse:
    user, name = user_of(request), form.cleaned_data["name"]
    options = [reading.answers() for reading in readings]
    if draft.is_map:
        options[0] = replace(options[0], blank_is_dry=form.cleaned_data["blank_is_dry"])
    if "import" in request.POST:
        if drafts.was_previewed_with(draft, options):
            return redirect("job-detail", drafts.commit(user, draft.pk, name, options).pk)
        messages.info(
            request, _("You changed how the file is read, so nothing is imported yet. Check the new preview.")
        )
    return redirect("scenario-draft", drafts.correct(user, draft.pk, name, options).pk)


@requires(Capability.IMPORT)
@require_safe
def picture(request: HttpRequest, pk: int) -> HttpResponse:
    content = get_object_or_404(Draft, pk=pk).picture
    if content is None:
        raise Http404
    return HttpResponse(bytes(content), content_type="image/png")


@requires(Capability.IMPORT)
@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    drafts.discard(user_of(request), pk)
    return MAP_WIZARD.discarded(request)
