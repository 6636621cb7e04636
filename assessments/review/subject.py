"""A secondary case with what the city knows of the building, and the measures that several checks share."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from assessments.cases.parts import Face, profile_of
from assessments.cases.plausibility import Register
from assessments.cases.secondary import LEAST_FACES, SecondaryCase
from assessments.engine.buoyancy import Hull
from assessments.review.findings import Measures
from core.arrays import Floats


def one_block(outline: Measures | None) -> Measures | None:
    """An outline of several blocks measures only the narrowest, which need not be the one submitted."""
    return outline if outline and outline.get("parts", 1) == 1 else None


@dataclass(frozen=True)
class Subject:
    case: SecondaryCase
    register: Register
    outline: Measures | None = None

    @cached_property
    def hull(self) -> Hull:
        return self.case.hull()

    @property
    def height_m(self) -> float:
        return float(self.hull.floors_m[-1])

    @property
    def structure(self) -> str | None:
        return self.register.get("structure") or ("steel" if self.case.steel_frame else None)

    @property
    def is_tower(self) -> bool:
        return self.register.get("kind") == "tower"

    @cached_property
    def unit_weights_kn_m2(self) -> Floats:
        """A storey's weight lies in the slab above it, which also covers any overhang of the next."""
        areas_m2 = self.hull.areas_m2
        return self.hull.weights_kn / np.maximum(areas_m2, np.append(areas_m2[1:], 0.0))

    @cached_property
    def widths_m(self) -> dict[str, float]:
        return {face.name: float(profile_of(face.bands).widths_m.max()) for face in self.case.faces}

    @cached_property
    def walled(self) -> dict[str, list[bool]]:
        """For each face, whether each storey has a wall at its mid-height."""
        return {
            face.name: [
                any(band.bottom_m <= level_m < band.top_m for band in face.walls)
                for level_m in self.hull.mid_heights_m.tolist()
            ]
            for face in self.case.faces
        }

    def is_open(self, storey_index: int) -> bool:
        return not all(walls[storey_index] for walls in self.walled.values())

    @cached_property
    def opposite_faces(self) -> tuple[list[Face], list[Face]] | None:
        """The narrow pair and the wide pair, if four walled faces give the plan."""
        faces = sorted(self.case.faces, key=lambda face: self.widths_m[face.name])
        if len(faces) != LEAST_FACES or not all(any(walls) for walls in self.walled.values()):
            return None
        return faces[:2], faces[2:]

    @cached_property
    def sides_m(self) -> tuple[float, float] | None:
        """Short and long."""
        if not self.opposite_faces:
            return None
        narrow, wide = self.opposite_faces
        return self.widths_m[narrow[-1].name], self.widths_m[wide[-1].name]

    def path_of(self, face: Face, field: str) -> str:
        return f"faces.{list(self.widths_m).index(face.name)}.{field}"
