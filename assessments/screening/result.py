"""The outcome of a screening, as arrays with one value a building."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from assessments.screening.assumptions import assumption_text, stored_assumption
from assessments.screening.columns import each_dict, numbers, only
from assessments.screening.conflicts import conflict_text
from assessments.screening.findings import Findings
from assessments.screening.requirements import RefugeResult, SeismicResult
from assessments.screening.rules import Rules
from assessments.screening.sites import Sites
from assessments.screening.tsunami import Tsunami
from buildings.batch import BuildingBatch
from core.arrays import Floats, Objects

SUMMARY_DECIMALS = 4


@dataclass(frozen=True)
class Screening:
    batch: BuildingBatch
    rules: Rules
    sites: Sites
    tsunami_result: Tsunami
    seismic_result: SeismicResult
    refuge_result: RefugeResult
    findings: Findings

    @property
    def tsunami(self) -> Objects:
        return self.tsunami_result.status

    @property
    def seismic(self) -> Objects:
        return self.seismic_result.status

    @property
    def refuge(self) -> Objects:
        return self.refuge_result.status

    @property
    def depth_m(self) -> Floats:
        depth_m = self.sites.values.depth_m
        return np.where(np.isinf(depth_m), np.nan, depth_m)

    @property
    def depth_coefficient(self) -> Floats:
        return self.sites.depth_coefficient

    @property
    def short_side_m(self) -> Floats:
        return self.tsunami_result.short_side_m

    @property
    def ratios(self) -> Mapping[str, Floats]:
        """By check. +inf is no load, and NaN not computed."""
        return self.tsunami_result.primary.checks.ratios

    @property
    def required_short_side_m(self) -> Floats:
        return self.tsunami_result.primary.required_short_side_m

    @property
    def capacity(self) -> Floats:
        return self.refuge_result.capacity

    def ratio_dicts(self, decimals: int | None = None) -> Iterator[dict[str, float | None] | None]:
        """Rounding never lifts a failing ratio to 1."""
        columns = {}
        for name, ratio in self.ratios.items():
            if decimals is not None:
                ratio = np.where(ratio < 1, np.minimum(ratio, 1 - 10.0**-decimals), ratio)
            columns[name] = numbers(ratio, decimals)
        return only(~np.isnan(self.ratios["sliding_spread"]), each_dict(columns))

    def notes(self) -> list[list[str]]:
        """Each building's conflicts and then its assumptions, in the active language."""

        @cache
        def sentence(code: str) -> str:
            return assumption_text(stored_assumption(code, self.rules))

        assumed = self.findings.assumptions.each(lambda codes: list(map(sentence, codes)))
        pairs = zip(self.findings.conflicts.each(), assumed, strict=True)
        return [[*map(conflict_text, found), *rest] if found else rest for found, rest in pairs]

    def summaries(self) -> list[dict[str, Any]]:
        """The lines that `takadai screen` prints, with assumptions in the active language."""
        return list(self.each_summary())

    def each_summary(self) -> Iterator[dict[str, Any]]:
        """One at a time, so that a city's lines need not all be held at once."""

        rows = zip(
            self.batch.rows.tolist(),
            self.batch["external_id"].tolist(),
            self.batch["name"].tolist(),
            numbers(self.depth_m),
            numbers(self.depth_coefficient),
            zip(self.tsunami.tolist(), self.seismic.tolist(), self.refuge.tolist(), strict=True),
            self.ratio_dicts(SUMMARY_DECIMALS),
            numbers(self.required_short_side_m, SUMMARY_DECIMALS),
            self.findings.missing.each(list),
            self.notes(),
            strict=True,
        )
        return (  # written out, since that is quicker than `each_dict`
            {
                "row": row,
                "id": own_id or None,
                "name": name,
                "depth_m": depth_m,
                "depth_coefficient": coefficient,
                "tsunami": statuses[0],
                "seismic": statuses[1],
                "refuge": statuses[2],
                "ratios": ratios,
                "required_short_side_m": side_m,
                "missing": missing,
                "assumptions": notes,
            }
            for row, own_id, name, depth_m, coefficient, statuses, ratios, side_m, missing, notes in rows
        )

    def records(self) -> list[dict[str, Any]]:
        """Everything behind each judgement, as JSON values. Records share their equal parts."""
        from assessments.screening.records import records_of

        return records_of(self)
