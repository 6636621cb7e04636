"""The register as a file. It is made in this layer because each row shows its designation."""

import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import IO, Any, NamedTuple

import orjson
from django.db import connection, transaction
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from assessments.explain.judged_by import JUDGED_BY_LABELS
from assessments.exports.formats import FORMATS
from assessments.exports.table import Column, ExportTable, register_table
from assessments.screening import assumption_text
from assessments.services.present import present, present_judged_by
from buildings.models import Building
from buildings.services.bulk import batch_of, read_rows
from core.access import Capability, require
from core.files import dated_name
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import User

DESIGNATION_LABELS = {
    "candidate": translatable("Candidate", "designation"),
    "proposed": translatable("Proposed", "designation"),
    "designated": translatable("Designated", "designation"),
    "revoked": translatable("Revoked", "designation"),
}
_RESULT_KEYS = (
    *("tsunami", "seismic", "refuge", "depth_m", "depth_coefficient"),
    *("ratios", "required_short_side_m", "capacity", "missing"),
)


class Export(NamedTuple):
    file: IO[bytes]  # gone from the disk once it is closed
    name: str
    content_type: str


def written(table: ExportTable, suffix: str) -> Export:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / f"export.{suffix}"
        FORMATS[suffix].write(table, path)
        name = dated_name(table.title, suffix)
        return Export(path.open("rb"), name, FORMATS[suffix].content_type)


def _results(rows: QuerySet[Building]) -> list[dict[str, Any]]:
    @cache
    def worded(stored: str | None) -> list[str]:
        return [assumption_text(each) for each in orjson.loads(stored or "[]")]

    keys = ("id", "stale", "designation_state", "designation_confirmed", "judged_by")
    found = rows.annotate(judged_by=present_judged_by()).values_list(
        *keys,
        *map(present, _RESULT_KEYS),
        Cast(present("assessment__record__assumptions"), TextField()),
    )
    return [
        dict(zip((*keys, *_RESULT_KEYS), values, strict=True), assumptions=worded(assumptions))
        for *values, assumptions in found
    ]


def _standing_columns(results: Sequence[dict[str, Any]]) -> list[Column]:
    states = {state: _(label) for state, label in DESIGNATION_LABELS.items()}
    unconfirmed = _("Designated, safety unconfirmed")
    methods = {check: _(label) for check, label in JUDGED_BY_LABELS.items()}
    stale = _("Out of date: being judged again")

    def state(result: dict[str, Any]) -> str:
        is_unconfirmed = result["designation_state"] == "designated" and not result["designation_confirmed"]
        return unconfirmed if is_unconfirmed else states[result["designation_state"]]

    return [
        Column(_("State of the designation"), [state(result) for result in results]),
        Column(_("Basis of the result"), [stale if r["stale"] else methods[r["judged_by"]] for r in results]),
    ]


def export_register(user: User, rows: QuerySet[Building], suffix: str) -> Export:
    """`rows` is a selection of `register_rows()`, whose order is kept. `suffix` is a key of FORMATS."""
    require(user, Capability.READ)
    is_outermost = not connection.in_atomic_block
    with transaction.atomic(), connection.cursor() as cursor:
        if is_outermost:  # so that facts and results are of one moment
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        results = _results(rows)
        facts = {row["id"]: row for row in read_rows(rows)}
    batch = batch_of([facts[result["id"]] for result in results])
    key = Column("Takadai ID", batch.rows.tolist(), "integer")
    return written(register_table(key, batch, results, standing=_standing_columns(results)), suffix)
