"""The judgement chart (判定図) of Umemoto et al., section 4.7: the short side that each check needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assessments.engine.primary import Checks, check_strip, hydrostatic_loads, table_strip, unit_weights
from core.arrays import Floats


@dataclass(frozen=True)
class Conditions:
    use: str
    structure: str
    depth_m: float
    depth_coefficient: float
    zone_factor: float = 1.0

    def by_storeys(self, judged_storeys: Sequence[int]) -> Checks:
        """The checks of a building with each of these storey counts, and no short side yet."""
        storeys = np.array(judged_storeys, dtype=np.float64)

        def same(value: float) -> Floats:
            return np.full(len(storeys), value)

        use, structure = (np.full(len(storeys), code, dtype=object) for code in (self.use, self.structure))
        strip = table_strip(unit_weights(use, structure), storeys, same(self.depth_m))
        loads = hydrostatic_loads(same(self.depth_m), same(self.depth_coefficient))
        return check_strip(strip, loads, same(np.nan), self.zone_factor)
