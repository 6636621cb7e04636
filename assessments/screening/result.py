"""The outcome of a screening, as the lines that are printed and the records that are stored."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from assessments.records.screening import ScreeningRecord
from assessments.screening.arrays import ScreeningArrays
from assessments.screening.assumptions import assumption_text, stored_assumption
from assessments.screening.columns import numbers
from assessments.screening.conflicts import conflict_text
from assessments.screening.records import records_of

SUMMARY_DECIMALS = 4


class Screening(ScreeningArrays):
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

    def records(self) -> list[ScreeningRecord]:
        """Everything behind each judgement, as JSON values. Records share their equal parts."""
        return records_of(self)
