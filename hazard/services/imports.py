"""Importing a map or shore lines: all or nothing, and the same content only once."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely
from django.contrib.gis.geos import Polygon
from django.db import connection

from core.errors import InputError, Problem
from core.history import acting
from core.i18n import Message
from core.japanese.ranks import NOT_RANKS
from core.jobs import enqueue
from core.models import Job, StoredFile, User
from hazard.drawing.classes import summary_of
from hazard.layers.confirmations import Confirmation
from hazard.layers.frames import ground_distance_m
from hazard.layers.grid import GridLayer
from hazard.layers.hazard_map import HazardMap
from hazard.layers.options import HazardOptions
from hazard.models import Scenario, ShoreLayer
from hazard.models.draft import MAP
from hazard.models.imported import NAME_LENGTH
from hazard.readers import read_map
from hazard.readers.source import Source
from hazard.sampling.city_area import squares_of
from hazard.services import storage
from hazard.services.city import city_bounds
from hazard.services.local_files import store_with_side_files
from hazard.services.scenarios import (
    Kind,
    confirm,
    record_change,
    require_importer,
    set_active,
    set_river_width,
)
from hazard.shore import ShoreLines, read_shore

IMPORT_MAP = "import_hazard"
IMPORT_SHORE = "import_shore"
_IMPORT_LOCK = 0x7A4ADA3
_READING_SHARE = 0.7

Progress = Callable[[float, Message], None]


@dataclass(frozen=True)
class Upload:
    file: StoredFile
    options: HazardOptions

    def to_json(self) -> dict[str, Any]:
        return {"file": self.file.pk, "options": self.options.to_json()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Upload:
        return cls(StoredFile.objects.get(pk=stored["file"]), HazardOptions.from_json(stored["options"]))


def _unwatched(share: float, stage: Message) -> None:
    """Progress that nobody follows."""


def name_for(name: str, file: StoredFile) -> str:
    name = " ".join(name.replace("\x00", "").split()) or Path(file.name).stem
    if len(name) > NAME_LENGTH:
        raise InputError(Problem(Message("The name may have at most 200 characters."), field="name"))
    return name


def start_import(
    user: User | None, kind: str, uploads: Sequence[Upload], name: str = "", activate: bool = False
) -> Job:
    """Queue the import of a map (its main file first), or of one file of coast or river lines."""
    require_importer(user)
    params = {
        "kind": kind,
        "name": name_for(name, uploads[0].file),
        "files": [upload.to_json() for upload in uploads],
        "activate": activate,
    }
    return enqueue(IMPORT_MAP if kind == MAP else IMPORT_SHORE, user, params)


def import_scenario(
    user: User | None,
    path: Path,
    options: HazardOptions | None = None,
    name: str = "",
    activate: bool = False,
) -> Scenario:
    """At once, without a job."""
    require_importer(user)
    upload = Upload(store_with_side_files(user, path), options or HazardOptions())
    return save_scenario(user, [upload], name_for(name, upload.file), activate)[0]


def import_shore(
    user: User | None, path: Path, kind: str = "coast", name: str = "", options: HazardOptions | None = None
) -> ShoreLayer:
    """At once, without a job, and into use."""
    require_importer(user)
    upload = Upload(store_with_side_files(user, path), options or HazardOptions())
    return save_shore(user, upload, kind, name_for(name, upload.file), activate=True)[0]


def sources_of(uploads: Sequence[Upload], progress: Progress = _unwatched) -> list[Source]:
    near = city_bounds()

    def source(place: int, upload: Upload) -> Source:
        def report(share: float) -> None:
            progress(_READING_SHARE * (place + share) / len(uploads), Message("Reading the file"))

        return Source(upload.file.path, upload.file.name, upload.options, near, report)

    progress(0, Message("Reading the file"))
    return [source(place, upload) for place, upload in enumerate(uploads)]


def save_scenario(
    user: User | None, uploads: Sequence[Upload], name: str, activate: bool, progress: Progress = _unwatched
) -> tuple[Scenario, bool]:
    """The scenario, and whether it is new."""
    hazard_map = read_map(sources_of(uploads, progress), name)
    layers = [storage.description_of(layer) for layer in hazard_map.layers]
    scenario = Scenario(
        name=name,
        fingerprint=_fingerprint_of_map(hazard_map, layers),
        detected=[found.to_json() for found in hazard_map.detected],
        warnings=[warning.to_json() for warning in hazard_map.warnings],
        blank_is_dry=hazard_map.blank_is_dry,
        layers=layers,
        extent=Polygon.from_bbox(hazard_map.bounds),
        summary=summary_of(hazard_map),
        squares=squares_of(hazard_map).tolist(),
        unconfirmed=hazard_map.unconfirmed,
    )

    def report(share: float) -> None:
        progress(_READING_SHARE + (1 - _READING_SHARE) * share, Message("Storing the map"))

    def save_content() -> None:
        for place, layer in enumerate(hazard_map.layers):
            report(0)
            storage.save_layer(scenario, place, layer, report)
        record_change(scenario, "imported", Message("The hazard map “%(name)s” was imported.", name=name))

    with acting(user):
        saved, is_new = _save_once(user, scenario, uploads, save_content, activate)
        for name in set(saved.unconfirmed) & _confirmed_by(uploads[0].options):
            saved = confirm(user, saved.pk, Confirmation(name))
    return saved, is_new


def _confirmed_by(options: HazardOptions) -> set[str]:
    """What this import vouches for also holds for the same content that was imported before."""
    return {*options.confirmed, *([Confirmation.METRES] if options.ranks == NOT_RANKS else [])}


def save_shore(
    user: User | None, upload: Upload, kind: str, name: str, activate: bool, progress: Progress = _unwatched
) -> tuple[ShoreLayer, bool]:
    """The layer, and whether it is new."""
    shore = read_shore(sources_of([upload], progress)[0], kind == "river")
    layer = ShoreLayer(
        name=name,
        kind=kind,
        fingerprint=hashlib.sha256(b"".join([kind.encode(), *shapely.to_wkb(shore.lines)])).hexdigest(),
        detected=[shore.detected.to_json()],
        warnings=[warning.to_json() for warning in shore.warnings],
        length_km=length_km(shore),
        river_width_m=shore.river_width_m,
        width_is_assumed=shore.width_is_assumed,
    )

    def save_content() -> None:
        storage.save_lines(layer.pk, shore.lines)
        record_change(
            layer, "imported", Message("The coast or river lines “%(name)s” were imported.", name=name)
        )

    with acting(user):
        saved, is_new = _save_once(user, layer, [upload], save_content, activate)
        if not is_new and upload.options.river_width_m is not None:
            saved = set_river_width(user, saved.pk, upload.options.river_width_m)
    return saved, is_new


def length_km(shore: ShoreLines) -> float:
    vertices, line = shapely.get_coordinates(shore.lines, return_index=True)
    return float(ground_distance_m(*vertices[:-1].T, *vertices[1:].T)[line[:-1] == line[1:]].sum() / 1000)


def _save_once(
    user: User | None, row: Kind, uploads: Sequence[Upload], save_content: Callable[[], None], activate: bool
) -> tuple[Kind, bool]:
    model = type(row)
    with acting(user):
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_IMPORT_LOCK])
        earlier = model.objects.filter(fingerprint=row.fingerprint).first()
        if earlier is None:
            row.created_by = user
            row.save()
            row.files.set(upload.file for upload in uploads)
            save_content()
        saved = earlier or row
        return set_active(user, model, saved.pk, True) if activate else saved, earlier is None


def _fingerprint_of_map(hazard_map: HazardMap, descriptions: list[dict[str, Any]]) -> str:
    digest = hashlib.sha256(json.dumps([hazard_map.blank_is_dry, descriptions]).encode())
    for layer in hazard_map.layers:
        shapes = [layer.keys.tobytes()] if isinstance(layer, GridLayer) else shapely.to_wkb(layer.polygons)
        for part in (*shapes, *(band.data for band in layer.bands.values())):
            digest.update(part)
    return digest.hexdigest()
