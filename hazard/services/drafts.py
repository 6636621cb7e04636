"""The import wizard: upload, preview and correct as often as needed, then import."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404

from core.access import Capability, require
from core.errors import ConflictError, InputError
from core.i18n import Message
from core.jobs import enqueue
from core.models import CitySettings, Job, User
from hazard.drawing import preview
from hazard.drawing.classes import summary_of
from hazard.layers.geometry import SiteShapes
from hazard.layers.options import BlankIsDry, HazardOptions
from hazard.models import Draft
from hazard.readers import read_map
from hazard.readers.source import Source
from hazard.sampling.sampler import sample_all
from hazard.sampling.samples import Doubt, Reach
from hazard.services import city
from hazard.services.imports import Progress, Upload, length_km, name_for, sources_of, start_import
from hazard.services.local_files import Files, store_together
from hazard.shore import LinesOfAWidth, measure, read_shore

PREVIEW = "preview_hazard"


def begin(user: User, kind: str, name: str, main: Files, layers: Mapping[str, Files] | None = None) -> Draft:
    """`layers` holds any separate files, by their quantity. Each may come with its side files."""
    require(user, Capability.IMPORT)
    files = {"": main, **(layers or {})}
    with transaction.atomic():
        uploads = [
            Upload(store_together(user, file), HazardOptions(quantity=quantity))
            for quantity, file in files.items()
        ]
        return _preview(
            user, Draft(kind=kind, name=name_for(name, uploads[0].file), created_by=user), uploads
        )


def uploads_of(draft: Draft) -> list[Upload]:
    return [Upload.from_json(stored) for stored in draft.files]


def correct(user: User, draft_id: int, name: str, options: Sequence[HazardOptions]) -> Draft:
    """Read the files again, with one set of options for each."""
    require(user, Capability.IMPORT)
    with transaction.atomic():
        draft = _locked(draft_id)
        uploads = [Upload(upload.file, own) for upload, own in zip(uploads_of(draft), options, strict=True)]
        draft.name = name_for(name, uploads[0].file)
        return _preview(user, draft, uploads)


def was_previewed_with(draft: Draft, options: Sequence[HazardOptions]) -> bool:
    """What a blank means is left out, since it changes no position and no depth that is known."""
    previewed = [HazardOptions.from_json(stored["options"]) for stored in draft.files]
    return all(replace(a, blank_is_dry=b.blank_is_dry) == b for a, b in zip(previewed, options, strict=True))


def commit(user: User, draft_id: int, name: str, options: Sequence[HazardOptions]) -> Job:
    """Import exactly what the preview showed. Lines go into use at once; a map waits to be activated."""
    require(user, Capability.IMPORT)
    with transaction.atomic():
        draft = _locked(draft_id)
        if not draft.preview or draft.preview["problems"] or not was_previewed_with(draft, options):
            raise ConflictError(Message("Check the preview with these settings before you import."))
        uploads = [Upload(upload.file, own) for upload, own in zip(uploads_of(draft), options, strict=True)]
        draft.job = start_import(user, draft.kind, uploads, name, activate=not draft.is_map)
        draft.name, draft.files = name_for(name, uploads[0].file), [upload.to_json() for upload in uploads]
        draft.save()
        return draft.job


def discard(user: User, draft_id: int) -> None:
    require(user, Capability.IMPORT)
    Draft.objects.filter(pk=draft_id).delete()


def _locked(draft_id: int) -> Draft:
    draft = get_object_or_404(Draft.objects.select_for_update(), pk=draft_id)
    if draft.job and not draft.job.is_finished:
        raise ConflictError(Message("The file is still being read. Please wait."))
    return draft


def _preview(user: User, draft: Draft, uploads: Sequence[Upload]) -> Draft:
    draft.files, draft.preview, draft.picture = [upload.to_json() for upload in uploads], None, None
    draft.job = enqueue(PREVIEW, user)
    draft.save()
    return draft


def make_preview(draft: Draft, progress: Progress) -> None:
    """A refusal is part of the preview: it is a question for the user, shown with all that was found."""
    sources = sources_of(uploads_of(draft), progress)
    found: dict[str, Any] = {"problems": []}
    picture = None
    try:
        facts, picture = (
            _map_preview(sources, draft.name) if draft.is_map else _shore_preview(sources[0], draft.kind)
        )
        found |= facts
    except InputError as refusal:
        found["problems"] = [problem.to_json() for problem in refusal.problems]
    found["detected"] = [source.detected.to_json() for source in sources]
    found["warnings"] = [warning.to_json() for source in sources for warning in source.warnings]
    Draft.objects.filter(pk=draft.pk).update(preview=found, picture=picture)


def _map_preview(sources: Sequence[Source], name: str) -> tuple[dict[str, Any], bytes]:
    hazard_map = replace(read_map(sources, name), blank_is_dry=BlankIsDry.NOWHERE)
    sites = SiteShapes(city.every_site())
    settings = CitySettings.current()
    (found,), misses = sample_all([hazard_map], sites.geometries, settings.search_radius_m, settings.bounds)
    has_value, inside = found.reach != Reach.NONE, hazard_map.main_layer.covers(sites)
    is_placed = (found.doubt != Doubt.OUTSIDE_CITY) & (found.doubt != Doubt.COARSE_POSITION)
    is_blank = is_placed & ~has_value & ~found.is_wet
    counts = {
        "wet": is_placed & found.is_wet,
        "dry": has_value & ~found.is_wet,
        "blank": is_blank & inside,
        "outside": is_blank & ~inside,
    }
    facts = {
        "summary": summary_of(hazard_map),
        "buildings": len(sites),
        "counts": {key: int(chosen.sum()) for key, chosen in counts.items()},
        "unplaced": int((~is_placed).sum()),
        "misses": [problem.to_json() for problem in misses],
    }
    return facts, preview.picture_of_map(hazard_map, sites, has_value)


def _shore_preview(source: Source, kind: str) -> tuple[dict[str, Any], bytes]:
    shore, sites = read_shore(source, kind == "river"), SiteShapes(city.every_site())
    distance_m = measure([LinesOfAWidth(shore.lines, shore.river_width_m)], sites.geometries).distance_m
    facts = {
        "length_km": length_km(shore),
        "river_width_m": shore.river_width_m,
        "buildings": len(sites),
        "within_500_m": int((distance_m < 500).sum()),
    }
    return facts, preview.picture_of_lines(shore.lines, shore.bounds, sites)
