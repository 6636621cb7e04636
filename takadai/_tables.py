"""A screening as Arrow tables. A column has the same type whatever it holds."""

import json
import math
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import shapely

from assessments.screening import Screening
from assessments.screening.result import SUMMARY_DECIMALS
from buildings.batch import BuildingBatch, values_of
from buildings.fields import FIELDS
from core.errors import Problem

_TYPES = {"number": pa.float64(), "integer": pa.int64(), "date": pa.date32(), "flag": pa.bool_()}
_RESULT_TYPES = {
    "row": pa.int64(),
    **dict.fromkeys(("id", "name"), pa.string()),
    "passes": pa.bool_(),
    **dict.fromkeys(("overall", "tsunami", "seismic", "refuge"), pa.string()),
    **dict.fromkeys(("depth_m", "depth_coefficient", "required_short_side_m"), pa.float64()),
    "capacity": pa.int64(),
    **dict.fromkeys(("missing", "estimated", "assumptions"), pa.list_(pa.string())),
}


def results_table(buildings: Sequence[object], screening: Screening, warnings: Sequence[Problem]) -> pa.Table:
    columns = {
        name: pa.array([getattr(building, name) for building in buildings], arrow_type)
        for name, arrow_type in _RESULT_TYPES.items()
    }
    shown = list(screening.ratio_dicts(SUMMARY_DECIMALS))
    for check, exact in screening.ratios.items():
        # A line says null for no load. In a flat column, null has to mean that nothing was computed.
        pairs = zip(shown, np.isposinf(exact).tolist(), strict=True)
        values = [ratios and (math.inf if is_unloaded else ratios[check]) for ratios, is_unloaded in pairs]
        columns[f"ratio_{check}"] = pa.array(values, pa.float64())
    return _table(columns, warnings)


def facts_table(batch: BuildingBatch, warnings: Sequence[Problem]) -> pa.Table:
    columns = {"row": pa.array(batch.rows, pa.int64())}
    for name, spec in FIELDS.items():
        values = [None if value == "" else value for value in values_of(name, batch[name])]
        columns[name] = pa.array(values, _TYPES.get(spec.type, pa.string()))
    columns["geometry"] = pa.array(shapely.to_wkb(batch.geometry), pa.binary())
    return _table(columns, warnings)


def _table(columns: dict[str, pa.Array], warnings: Sequence[Problem]) -> pa.Table:
    return pa.table(columns, metadata={"warnings": json.dumps(list(map(str, warnings)), ensure_ascii=False)})
