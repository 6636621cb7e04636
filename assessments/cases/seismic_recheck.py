"""The part of a study that rechecks earthquakes."""

from collections.abc import Iterator
from typing import Any

from assessments.cases.base import Document, problem, spec
from assessments.cases.parts import MOST_KN, Seismic
from assessments.cases.steel_frame import face_field
from core.errors import Problem
from core.i18n import Message, translatable


def storey_field(least: int) -> Any:
    hint = translatable("0 is the foundation.") if least == 0 else ""
    return spec(translatable("Storey", "study"), hint=hint, ge=least, le=100)


def _direction_field() -> Any:
    return spec(
        translatable("Direction", "study"),
        hint=translatable("Any name, such as X or Y."),
        min_length=1,
        max_length=40,
    )


def _size_field(title: str) -> Any:
    return spec(title, "mm", ge=50, le=5000)


def _bars_field(title: str) -> Any:
    return spec(title, "mm²", gt=0, le=1e5)


class StoreyCapacity(Document):
    """A storey's strength after the change, where it has been calculated elsewhere."""

    direction: str = _direction_field()
    storey: int = storey_field(1)
    capacity_kn: float = spec(translatable("Ultimate capacity Qu", "case"), "kN", gt=0, le=MOST_KN)


class FaceDirection(Document):
    """The direction whose strength resists the tsunami on a face."""

    face: str = face_field()
    direction: str = _direction_field()


class FrameMember(Document):
    direction: str = _direction_field()
    frame: str = spec(translatable("Name of the frame", "study"), min_length=1, max_length=40)
    bar_yield_n_mm2: float = spec(translatable("Bars' yield strength", "member"), "N/mm²", ge=100, le=1000)


class RcColumn(FrameMember):
    storey: int = storey_field(1)
    line: int = spec(
        translatable("Column line", "study"), hint=translatable("1, 2, 3 … along the frame."), ge=1, le=100
    )
    width_mm: float = _size_field(translatable("Section width", "member"))
    depth_mm: float = _size_field(translatable("Section depth", "member"))
    bars_mm2: float = _bars_field(translatable("Area of the tension bars", "member"))
    bar_distance_mm: float = _size_field(
        translatable("Distance between tension and compression bars", "member")
    )
    concrete_n_mm2: float = spec(translatable("Concrete strength", "member"), "N/mm²", ge=9, le=150)
    axial_kn: float = spec(translatable("Axial force", "member"), "kN", ge=0, le=1e6)

    def conflicts(self) -> Iterator[Problem]:
        if self.bar_distance_mm >= self.depth_mm:
            yield problem("bar_distance_mm", Message("The bars must be within the section."))


class RcBeam(FrameMember):
    """A beam at the top of its storey."""

    storey: int = storey_field(0)
    bay: int = spec(
        translatable("Bay", "study"), hint=translatable("Bay 1 joins column lines 1 and 2."), ge=1, le=99
    )
    top_bars_mm2: float = _bars_field(translatable("Area of the top bars", "member"))
    bottom_bars_mm2: float = _bars_field(translatable("Area of the bottom bars", "member"))
    effective_depth_mm: float = _size_field(translatable("Effective depth", "member"))


class FrameCount(Document):
    """How many frames are like this one. A frame that is not listed counts once."""

    direction: str = _direction_field()
    frame: str = spec(translatable("Name of the frame", "study"), min_length=1, max_length=40)
    count: int = spec(translatable("Count", "member"), ge=1, le=200)


class SeismicRecheck(Seismic):
    """Qu after the change, from members or as given, against Qun."""

    ds: float = spec(
        translatable("Structural factor Ds", "case"),
        hint=translatable("0.3 for the most ductile RC frame, and 0.55 for the least."),
        default=0.55,
        ge=0.25,
        le=1,
    )
    fes: float = spec(translatable("Shape factor Fes", "case"), default=1.0, ge=1, le=3)
    plain_bars: bool = spec(
        translatable("The main bars are plain", "study"),
        hint=translatable("Qu is then multiplied by 0.6."),
        default=False,
    )
    capacities: list[StoreyCapacity] = spec(
        translatable("Storey strengths", "study"), default=[], max_length=400
    )
    columns: list[RcColumn] = spec(translatable("Columns", "study"), default=[], max_length=2000)
    beams: list[RcBeam] = spec(translatable("Beams", "study"), default=[], max_length=2000)
    frames: list[FrameCount] = spec(translatable("Identical frames", "study"), default=[], max_length=200)
    faces: list[FaceDirection] = spec(
        translatable("Direction that resists each face", "study"),
        hint=translatable("Lets the new strengths be used for collapse under the tsunami too."),
        default=[],
        max_length=16,
    )

    @property
    def directions(self) -> list[str]:
        return list(
            dict.fromkeys([*(r.direction for r in self.capacities), *(r.direction for r in self.columns)])
        )

    def conflicts(self) -> Iterator[Problem]:
        if not self.directions or {r.direction for r in self.capacities} & {
            r.direction for r in self.columns
        }:
            yield problem("capacities", Message("Give each direction either storey strengths or members."))
        yield from self._repeats()
        frames = {(column.direction, column.frame) for column in self.columns}
        for path in ("beams", "frames"):
            for index, row in enumerate(getattr(self, path)):
                if (row.direction, row.frame) not in frames:
                    yield problem(f"{path}.{index}.frame", Message("No column belongs to this frame."))
        for index, face in enumerate(self.faces):
            if face.direction not in self.directions:
                yield problem(f"faces.{index}.direction", Message("This direction has no strength."))

    def _repeats(self) -> Iterator[Problem]:
        keys = {
            "capacities": ("direction", "storey"),
            "columns": ("direction", "frame", "storey", "line"),
            "beams": ("direction", "frame", "storey", "bay"),
            "frames": ("direction", "frame"),
            "faces": ("face",),
        }
        for path, names in keys.items():
            yield from repeated_rows(path, getattr(self, path), names)


def repeated_rows(path: str, rows: list[Any], names: tuple[str, ...]) -> Iterator[Problem]:
    seen = set()
    for index, row in enumerate(rows):
        key = tuple(getattr(row, name) for name in names)
        if key in seen:
            yield problem(f"{path}.{index}.{names[-1]}", Message("An earlier row already gives this."))
        seen.add(key)
