"""Stores judgements. Unchanged input makes no new record, however often or concurrently it is judged."""

import hashlib
from collections.abc import Mapping
from typing import Any

import orjson
from django.db import connection
from django.utils import timezone

from assessments.engine.status import overall_status
from assessments.models.assessment import governing_ratios
from assessments.records.assessment import Record
from core.db.copying import as_json, copy_rows, reserve_ids, staged
from core.history import current_author

_INPUT_KEYS = ("rule_version", "inputs", "sources", "overrides", "rules", "site", "secondary")
# Hashed too, so that a corrected rule can never leave an old verdict standing.
_OUTCOME_KEYS = ("tsunami", "seismic", "refuge", "missing", "estimated", "capacity")
_REMARK_KEYS = ("conflicts", "doubted_for", "assumptions", "set_aside")
_VERDICT_COLUMNS = ("building_id", "method", "rule_version", "input_hash", "tsunami", "seismic", "refuge")
_FIGURE_COLUMNS = (
    "overall",
    "depth_m",
    "depth_coefficient",
    "ratios",
    "least_ratio",
    "required_short_side_m",
    "capacity",
    "missing",
)
_CHANGE_COLUMNS = ("assessment_id", "changed_at")
_BASIS_COLUMNS = ("building_version", "city_revision")
_STANDING_COLUMNS = (*_VERDICT_COLUMNS, *_FIGURE_COLUMNS, *_CHANGE_COLUMNS, *_BASIS_COLUMNS)

# The merge locks each standing, so of two workers with the same result only the first gets its new id back.
# A worker that read older inputs than those already judged changes nothing.
_MERGE = """
INSERT INTO assessments_standing AS kept ({columns}) SELECT {columns} FROM staged ORDER BY building_id
ON CONFLICT (building_id) DO UPDATE SET {replaced},
    assessment_id = CASE WHEN excluded.input_hash = kept.input_hash
        THEN kept.assessment_id ELSE excluded.assessment_id END,
    changed_at = CASE WHEN (excluded.input_hash, excluded.building_version, excluded.city_revision)
        = (kept.input_hash, kept.building_version, kept.city_revision)
        THEN kept.changed_at ELSE excluded.changed_at END
WHERE excluded.building_version >= kept.building_version AND excluded.city_revision >= kept.city_revision
RETURNING assessment_id
""".format(
    columns=", ".join(_STANDING_COLUMNS),
    replaced=", ".join(f"{c} = excluded.{c}" for c in _STANDING_COLUMNS[1:] if c not in _CHANGE_COLUMNS),
)
# Why each building is judged: what has moved since its last result.
_CAUSES = """
SELECT building_id, concat_ws(' ',
    CASE WHEN kept.building_id IS NULL THEN 'first' END,
    CASE WHEN staged.building_version > kept.building_version THEN 'building' END,
    CASE WHEN staged.city_revision > kept.city_revision THEN 'city' END,
    CASE WHEN staged.rule_version <> kept.rule_version THEN 'rules' END)
FROM staged LEFT JOIN assessments_standing AS kept USING (building_id)
"""
_LOG = """
INSERT INTO core_event (kind, building_id, subject_id, actor_id, job_id, details)
SELECT 'judgement.recorded', building_id, id, author_id, job_id,
       jsonb_build_object('method', method, 'tsunami', tsunami, 'seismic', seismic, 'refuge', refuge,
                          'causes', string_to_array(causes, ' '),
                          'judged_by', CASE method WHEN 'primary' THEN method
                              ELSE record#>>'{secondary,document,method}' END)
FROM assessments_assessment JOIN unnest(%s::bigint[], %s::text[]) AS new (id, causes) USING (id)
"""


def fingerprint(value: Any) -> str:
    return hashlib.sha256(orjson.dumps(value, option=orjson.OPT_SORT_KEYS)).hexdigest()


def store(records: Mapping[int, Record], versions: Mapping[int, int], city_revision: int) -> list[int]:
    """Make these the buildings' latest results, inside `acting`. Returns the buildings with a new record."""
    now, author = timezone.now(), current_author()
    building_of = dict(zip(reserve_ids("assessments_assessment", len(records)), records, strict=True))
    verdicts = {pk: _verdict_values(pk, record) for pk, record in records.items()}
    standings = (
        (*verdicts[pk], *_figure_values(records[pk]), new_id, now, versions[pk], city_revision)
        for new_id, pk in building_of.items()
    )
    with staged("assessments_standing", _STANDING_COLUMNS, standings) as cursor:
        cursor.execute(_CAUSES)
        causes = dict(cursor.fetchall())
        cursor.execute(_MERGE)
        new = {new_id: building_of[new_id] for (new_id,) in cursor.fetchall() if new_id in building_of}
    copy_rows(
        "assessments_assessment",
        ("id", *_VERDICT_COLUMNS, "author_id", "job_id", "record"),
        (
            (new_id, *verdicts[pk], author.actor_id, author.job_id, as_json(records[pk]))
            for new_id, pk in new.items()
        ),
    )
    with connection.cursor() as cursor:
        cursor.execute(_LOG, [list(new), [causes[pk] for pk in new.values()]])
    return list(new.values())


def _verdict_values(building_id: int, record: Record) -> tuple[Any, ...]:
    return (
        building_id,
        "secondary" if record.get("secondary") else "primary",
        record["rule_version"],
        fingerprint([record.get(key) for key in (*_INPUT_KEYS, *_OUTCOME_KEYS, *_REMARK_KEYS)]),
        *(str(record[name]) for name in ("tsunami", "seismic", "refuge")),
    )


def _figure_values(record: Record) -> tuple[Any, ...]:
    ratios = governing_ratios(record)
    return (
        overall_status(record["tsunami"], record["seismic"], record["refuge"]).value,
        record["site"]["depth_m"],
        record["site"]["depth_coefficient"],
        None if ratios is None else as_json(ratios),
        min((ratio for ratio in (ratios or {}).values() if ratio is not None), default=None),
        record["required_short_side_m"],
        None if record["capacity"] is None else int(record["capacity"]),
        list(record["missing"]),
    )
