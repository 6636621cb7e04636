"""The outcome of a screening, as arrays with one value a building."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from assessments.screening.columns import each_dict, numbers, only
from assessments.screening.findings import Findings
from assessments.screening.requirements import RefugeResult, SeismicResult
from assessments.screening.rules import Rules
from assessments.screening.sites import Sites
from assessments.screening.tsunami import Tsunami
from buildings.batch import BuildingBatch
from core.arrays import Floats, Objects


@dataclass(frozen=True)
class ScreeningArrays:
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
