"""Documents of the studies on a secondary case. None of them changes a verdict."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal

from assessments.cases import parts
from assessments.cases.base import Document, problem, spec, within
from assessments.cases.parts import MOST_KN, Face, PileGroup
from assessments.cases.secondary import SecondaryCase
from assessments.cases.seismic_recheck import SeismicRecheck, repeated_rows, storey_field
from assessments.cases.steel_frame import face_field, unknown_faces
from core.errors import Problem
from core.i18n import Message, translatable


def _case_field() -> Any:
    return spec(translatable("The building as it is", "study"))


class StudyName(Document):
    title: str = spec(
        translatable("Name of the study"),
        hint=translatable("To tell it from the others."),
        default="",
        max_length=100,
    )


class FrameArea(Document):
    """What is left of a face's walled part when only columns and beams remain."""

    face: str = face_field()
    frame_area_m2: float = spec(translatable("Area of columns and beams", "study"), "m²", ge=0.1, le=1e6)


class WallArea(Document):
    """The walls that skeletonisation takes out of one lump of weight."""

    storey: int = storey_field(0)
    wall_area_m2: float = spec(translatable("Area of the walls removed", "study"), "m²", ge=0, le=1e6)


class AddedWeight(Document):
    storey: int = storey_field(0)
    weight_kn: float = spec(translatable("Weight added", "study"), "kN", gt=0, le=MOST_KN)


class AddedOpening(Document):
    """Spread evenly over what wall the face has left."""

    face: str = face_field()
    area_m2: float = spec(translatable("Opening area added", "study"), "m²", gt=0, le=1e6)


def solid_wall_m2(face: Face) -> float:
    surface, top_m = face.model_copy(update={"openings_pass_through": True}).surface(), 1e3
    openings_m2 = surface.openings.area_below_m2(top_m) if surface.openings else 0.0
    return float(surface.walls.area_below_m2(top_m) - openings_m2)


class Changes(Document):
    """What a study tries. With none, it gives only the sweep and the least remedies."""

    skeleton_frames: list[FrameArea] = spec(
        translatable("Skeletonisation: what remains of each face", "study"), default=[], max_length=16
    )
    skeleton_walls: list[WallArea] = spec(
        translatable("Skeletonisation: walls removed", "study"), default=[], max_length=101
    )
    added_weights: list[AddedWeight] = spec(translatable("More weight", "study"), default=[], max_length=101)
    added_openings: list[AddedOpening] = spec(
        translatable("More openings", "study"), default=[], max_length=16
    )
    added_piles: list[PileGroup] = spec(
        translatable("More piles", "study"),
        hint=translatable("Spread evenly about the centre of gravity. On piles, friction no longer counts."),
        default=[],
        max_length=20,
    )
    buoyancy: Literal["sealed", "trapped_air", "vented"] | None = spec(
        translatable("Buoyancy condition afterwards", "study"),
        hint=translatable("The same as before, if left empty."),
        default=None,
        choices={name: label for name, label in parts.BUOYANCIES.items() if name != "curve"},
    )
    seismic: SeismicRecheck | None = spec(translatable("Seismic recheck", "study"), default=None)

    @property
    def cuts_walls(self) -> bool:
        return bool(self.skeleton_frames or self.added_openings)

    @property
    def needs_seismic_recheck(self) -> bool:
        return self.cuts_walls or any(row.storey for row in self.added_weights)

    def conflicts(self) -> Iterator[Problem]:
        if bool(self.skeleton_frames) != bool(self.skeleton_walls):
            path = "skeleton_walls" if self.skeleton_frames else "skeleton_frames"
            yield problem(path, Message("Skeletonisation needs both the frames and the walls removed."))
        if self.skeleton_frames and self.added_openings:
            yield problem("added_openings", Message("A skeleton has no wall left to open."))
        for path, key in (
            ("skeleton_frames", "face"),
            ("added_openings", "face"),
            ("skeleton_walls", "storey"),
        ):
            yield from repeated_rows(path, getattr(self, path), (key,))

    def conflicts_with(self, case: SecondaryCase) -> Iterator[Problem]:
        faces = {face.name: face for face in case.faces}
        yield from unknown_faces("skeleton_frames", self.skeleton_frames, list(faces))
        yield from unknown_faces("added_openings", self.added_openings, list(faces))
        yield from self._area_conflicts(faces)
        rows: dict[str, Iterable[Any]] = {
            "skeleton_walls": self.skeleton_walls,
            "added_weights": self.added_weights,
        }
        if self.seismic:
            yield from unknown_faces("seismic.faces", self.seismic.faces, list(faces))
            rows |= {
                f"seismic.{name}": getattr(self.seismic, name) for name in ("capacities", "columns", "beams")
            }
        too_high = Message("The value must be at most %(le)s.", le=str(len(case.storeys)))
        for path, listed in rows.items():
            for index in (i for i, row in enumerate(listed) if row.storey > len(case.storeys)):
                yield problem(f"{path}.{index}.storey", too_high)

    def _area_conflicts(self, faces: dict[str, Face]) -> Iterator[Problem]:
        for index, frame in enumerate(self.skeleton_frames):
            if frame.face in faces and frame.frame_area_m2 > sum(b.area_m2 for b in faces[frame.face].walls):
                yield problem(
                    f"skeleton_frames.{index}.frame_area_m2", Message("This is larger than the wall.")
                )
        for index, opening in enumerate(self.added_openings):
            if opening.face in faces and opening.area_m2 > solid_wall_m2(faces[opening.face]):
                yield problem(f"added_openings.{index}.area_m2", Message("This is larger than the wall."))


class StudyCase(Document):
    """A retrofit tried on a secondary case, compared before and after (Sakaguchi)."""

    method: Literal["study"] = parts.method_field("study", translatable("Retrofit study", "method"))
    case: SecondaryCase = _case_field()
    changes: Changes = spec(translatable("Changes", "study"), default_factory=Changes)

    def conflicts(self) -> Iterator[Problem]:
        yield from (within("changes", found) for found in self.changes.conflicts_with(self.case))


class FragilityAssumptions(Document):
    """No source gives these distributions: every default is an assumption."""

    structure: Literal["rc", "steel"] | None = spec(
        translatable("Observed curve to compare with", "fragility"),
        hint=translatable("If left empty: steel for a submission with a steel frame, otherwise RC."),
        default=None,
        choices={
            "rc": translatable("RC buildings", "fragility"),
            "steel": translatable("Steel buildings", "fragility"),
        },
    )
    pressure: Literal["hydrostatic", "generalised"] = spec(
        translatable("Tsunami pressure", "case"),
        default="hydrostatic",
        choices={
            "hydrostatic": parts.PRESSURES["hydrostatic"],
            "generalised": translatable("Generalised", "pressure"),
        },
    )
    open_height_m: float | None = spec(
        translatable("Height up to which the building is open, h₁", "fragility"),
        "m",
        hint=translatable("The bottom of each face's lowest wall, if left empty."),
        default=None,
        ge=0,
        le=50,
    )
    coefficient_deviation: float = spec(
        translatable("Log-deviation of the depth coefficient", "fragility"), default=0.2, ge=0, le=1
    )
    resistance_deviation: float = spec(
        translatable("Log-deviation of the resistance", "fragility"), default=0.2, ge=0, le=1
    )
    coefficient_factor: float = spec(
        translatable("Median depth coefficient ÷ its design value", "fragility"), default=1.0, ge=0.1, le=5
    )
    resistance_factor: float = spec(
        translatable("Median resistance ÷ its design value", "fragility"), default=1.0, ge=0.1, le=5
    )
    samples: int = spec(translatable("Number of samples", "fragility"), default=10_000, ge=100, le=100_000)
    seed: int = spec(translatable("Random seed", "fragility"), default=1, ge=0, le=2**32 - 1)


class FragilityCase(Document):
    """Probability of failure against depth, and storey shears under the generalised pressure."""

    method: Literal["fragility"] = parts.method_field("fragility", translatable("Fragility", "method"))
    case: SecondaryCase = _case_field()
    assumptions: FragilityAssumptions = spec(
        translatable("Assumptions", "fragility"), default_factory=FragilityAssumptions
    )
