"""Adding, editing, archiving, overriding a site value, and settling a fact in doubt."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from assessments.explain.inputs import site_facts
from assessments.screening.conflicts import CONFLICTS, conflict_text
from assessments.services.standing import latest_record
from buildings.fields import OVERRIDES
from buildings.models import Building
from buildings.services.register import (
    SETTLEABLE,
    create_building,
    set_archived,
    set_override,
    settle_fact,
    update_building,
)
from core.access import Capability, requires, user_of
from core.i18n import gettext as _
from frontend.forms.building import ArchiveForm, BuildingForm, OverrideForm, SettleForm
from frontend.forms.versioned import posted, saving


def _saved(request: HttpRequest, building: Building, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("building-detail", building.pk)


@requires(Capability.EDIT)
def building_add(request: HttpRequest) -> HttpResponse:
    form = BuildingForm(posted(request), Building())
    if form.is_valid():
        with saving(form):
            return _saved(
                request, create_building(user_of(request), form.values()), _("The building was added.")
            )
    return render(request, "building/form.html", {"form": form})


@requires(Capability.EDIT)
def building_edit(request: HttpRequest, pk: int) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    form = BuildingForm(posted(request), building)
    if form.is_valid():
        with saving(form):
            version, reason = form.cleaned_data["version"], form.cleaned_data["reason"]
            saved = update_building(user_of(request), pk, version, form.values(), reason)
            changed = saved.version != version
            return _saved(
                request, saved, _("Your changes were saved.") if changed else _("Nothing was changed.")
            )
    return render(request, "building/form.html", {"form": form, "building": building})


@requires(Capability.EDIT)
def building_archive(request: HttpRequest, pk: int, archive: bool) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    form = ArchiveForm(posted(request), building)
    if form.is_valid():
        with saving(form):
            set_archived(
                user_of(request), pk, form.cleaned_data["version"], archive, form.cleaned_data["reason"]
            )
            done = _("The building was archived.") if archive else _("The building is back in the register.")
            return _saved(request, building, done)
    return render(request, "building/archive.html", {"form": form, "building": building, "archive": archive})


@requires(Capability.EDIT)
def building_override(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    if name not in OVERRIDES:
        raise Http404
    form = OverrideForm(posted(request), building, name)
    if form.is_valid():
        with saving(form):
            version, value, reason = (form.cleaned_data[key] for key in ("version", "value", "reason"))
            set_override(user_of(request), pk, version, name, value, reason)
            return _saved(request, building, _("Your changes were saved."))
    facts = site_facts(record) if (record := latest_record(building)) else []
    fact = next((fact for fact in facts if fact.name == name), None)
    return render(
        request, "building/override.html", {"form": form, "building": building, "name": name, "fact": fact}
    )


@requires(Capability.EDIT)
def building_settle(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    building = get_object_or_404(Building, pk=pk)
    if name not in SETTLEABLE:
        raise Http404
    form = SettleForm(posted(request), building, name)
    if form.is_valid():
        with saving(form):
            version, value, reason = (form.cleaned_data[key] for key in ("version", name, "reason"))
            settle_fact(user_of(request), pk, version, name, value, reason)
            return _saved(request, building, _("Your changes were saved."))
    found = record["conflicts"] if (record := latest_record(building)) else []
    conflicts = [conflict_text(each) for each in found if name in CONFLICTS[each["code"]].about]
    context = {"form": form, "building": building, "name": name, "conflicts": conflicts}
    return render(request, "building/settle.html", context)
