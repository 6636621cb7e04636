"""Uploading and removing the outlines that the register is matched against."""

import shapely
from django.db import connection

from buildings.models import Outline, OutlineLayer, OutlineMatch
from buildings.models.building import LONGITUDE_LATITUDE
from buildings.readers import ListOptions
from buildings.readers.plateau import Found
from buildings.readers.plateau_layers import OutlineReader
from core import files
from core.access import Capability, require
from core.db.copying import as_json, copy_rows
from core.errors import ConflictError, Problem
from core.history import acting, record
from core.i18n import Message
from core.jobs import RunningJob, enqueue
from core.models import Job, StoredFile, User
from hazard.services.city import city_bounds

IMPORT_OUTLINES = "import_outlines"

_TABLE = Outline._meta.db_table
_COLUMNS = ("layer_id", "external_id", "name", "geometry", "centre", "facts", "unread")
_LAYERS_LOCK = 0x7A4ADA5
_READING = Message("Reading the outlines")
# PLATEAU repeats a building that lies across two of its files.
_DROP_REPEATS = f"""
    DELETE FROM {_TABLE} WHERE id IN (
        SELECT id FROM (
            SELECT id, row_number() OVER (
                PARTITION BY external_id, md5(ST_AsBinary(geometry)), facts, unread ORDER BY id
            ) AS turn FROM {_TABLE} WHERE layer_id = %s
        ) AS numbered WHERE turn > 1
    )
"""


def start_import(user: User | None, source: files.Source, options: ListOptions | None = None) -> Job:
    """Store an upload and queue its reading. None is the command line."""
    if user:
        require(user, Capability.IMPORT)
    stored = files.store(user, source)
    params = {"file_id": stored.pk, "options": (options or ListOptions()).to_json()}
    return enqueue(IMPORT_OUTLINES, user, params)


def import_layer(job: RunningJob) -> tuple[OutlineLayer, list[Problem]]:
    stored = StoredFile.objects.get(pk=job.params["file_id"])
    with acting(job.user, job=job.id), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LAYERS_LOCK])
        if same := OutlineLayer.objects.filter(file__sha256=stored.sha256).first():
            return same, [Problem(Message("This file is already there, so nothing was added."), stored.name)]
        options = ListOptions.from_json(job.params["options"])
        reader = OutlineReader(stored.path, stored.name, options, city_bounds())
        layer = OutlineLayer.objects.create(file=stored, source=reader.source, created_by=job.user)
        for chunk in reader.chunks(lambda done, total: job.progress(100 * done // total, 100, _READING)):
            copy_rows(_TABLE, _COLUMNS, ([layer.pk, *_values(found)] for found in chunk))
        cursor.execute(_DROP_REPEATS, [layer.pk])
        layer.outline_count = reader.counts["kept"] - cursor.rowcount
        layer.save()
        cursor.execute(f"ANALYZE {_TABLE}")  # the first search comes before autovacuum would
        OutlineMatch.objects.filter(is_confirmed=False).delete()  # the right outline may be among the new
        record("import.outlines", summary_of(layer), layer_id=layer.pk, sha256=stored.sha256)
    return layer, reader.warnings


def summary_of(layer: OutlineLayer) -> Message:
    return Message(
        "Outlines read from %(file)s: %(count)s.", file=layer.file.name, count=f"{layer.outline_count:,}"
    )


def _values(found: Found) -> list[str]:
    facts = dict(found.values)
    texts = [facts.pop(name, "").replace("\0", "") for name in ("external_id", "name")]
    shapes = shapely.set_srid([found.geometry, shapely.point_on_surface(found.geometry)], LONGITUDE_LATITUDE)
    binaries = shapely.to_wkb(shapes, hex=True, include_srid=True, output_dimension=2)
    return [*texts, *binaries, as_json(facts), as_json(found.unread)]


def remove_layer(user: User, layer_id: int) -> None:
    """What was confirmed or added from it stays in the register."""
    require(user, Capability.IMPORT)
    with acting(user):
        layer = OutlineLayer.objects.select_for_update().filter(pk=layer_id).first()
        if layer is None:
            raise ConflictError(Message("These outlines have already been removed."))
        message = Message("The outlines of %(file)s were removed.", file=layer.file.name)
        record("import.outlines_removed", message, layer_id=layer.pk)
        layer.delete()
