"""Documents of steel frames: one mechanism on its own, and the block of a secondary case."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

from assessments.cases import parts
from assessments.cases.base import Document, problem, spec
from assessments.cases.grounds import are_grounds
from assessments.cases.parts import Strip
from core.errors import Problem
from core.i18n import Message, translatable

_ENCASEMENT = ("encasement_mm", "inflection_mm", "bars_mm2", "bar_yield_n_mm2", "bar_depth_mm")


def _mark_field() -> Any:
    return spec(translatable("Mark", "member"), min_length=1, max_length=40)


def _size_field(title: str, least: float, most: float, **constraints: Any) -> Any:
    return spec(title, "mm", ge=least, le=most, **constraints)


def _strength_field(title: str, **constraints: Any) -> Any:
    return spec(title, "N/mm²", ge=100, le=1000, **constraints)


def _axial_field() -> Any:
    hint = translatable("Under the tsunami. Compression is positive.")
    return spec(translatable("Axial force", "member"), "kN", hint=hint, default=0.0, ge=-1e6, le=1e6)


def face_field() -> Any:
    return spec(translatable("Name of the face", "case"), min_length=1, max_length=40)


def unknown_faces(path: str, rows: Iterable[Any], names: Sequence[str]) -> Iterator[Problem]:
    for index, row in enumerate(rows):
        if row.face not in names:
            yield problem(f"{path}.{index}.face", Message("There is no face named %(name)s.", name=row.face))


class Member(Document):
    """A steel section, bent in the plane of its depth."""

    name: str = _mark_field()
    shape: Literal["h", "box"] = spec(
        translatable("Shape", "steel"),
        choices={"h": translatable("H section", "steel"), "box": translatable("Box", "steel")},
    )
    depth_mm: float = _size_field(translatable("Section depth", "member"), 50, 3000)
    width_mm: float = _size_field(translatable("Section width", "member"), 30, 2000)
    web_mm: float = _size_field(translatable("Web, or a box's wall", "steel"), 1, 150)
    flange_mm: float | None = _size_field(translatable("Flange", "steel"), 1, 150, default=None)
    radius_mm: float | None = _size_field(
        translatable("Fillet or corner radius", "steel"),
        0,
        300,
        hint=translatable("If left empty: 0 for an H section, and 3.5 times the wall for a box."),
        default=None,
    )
    yield_n_mm2: float = _strength_field(translatable("Yield strength", "steel"))
    axial_kn: float = _axial_field()
    unbraced_length_m: float | None = spec(
        translatable("Length between lateral braces", "steel"),
        "m",
        hint=translatable("Needed for an H section. 0 if it is held along its whole length."),
        default=None,
        ge=0,
        le=100,
    )
    slenderness: float | None = spec(
        translatable("Lateral buckling slenderness λb", "steel"),
        hint=translatable("Instead of the length. If both are given, the more severe is used."),
        default=None,
        ge=0,
        le=10,
    )
    end_moment_ratio: float = spec(
        translatable("End moment ratio M₂/M₁", "steel"),
        hint=translatable("Positive in double curvature. −1, the most severe, if left empty."),
        default=-1.0,
        ge=-1,
        le=1,
    )
    role: Literal["column", "beam"] | None = spec(
        translatable("Column or beam", "steel"),
        hint=translatable("If left empty: a column if it has a column base or an axial force."),
        default=None,
        choices={
            "column": translatable("Column", "member role"),
            "beam": translatable("Beam", "member role"),
        },
    )

    @property
    def bracing_unknown(self) -> bool:
        return self.shape == "h" and self.unbraced_length_m is None and self.slenderness is None

    def conflicts(self) -> Iterator[Problem]:
        if (self.shape == "h") == (self.flange_mm is None):
            yield problem("flange_mm", Message("An H section needs its flange, and a box has only a wall."))
            return
        radius_mm = self.radius_mm or 0
        if self.flange_mm:
            room_mm = min(self.depth_mm - 2 * self.flange_mm, self.width_mm - self.web_mm) - 2 * radius_mm
        else:
            room_mm = min(self.depth_mm, self.width_mm) - 2 * max(radius_mm, self.web_mm)
        if room_mm <= 0:
            yield problem("web_mm", Message("The plates and corners do not fit inside the section."))


class ColumnBase(Document):
    """A base plate with anchor bolts, bare or encased in reinforced concrete."""

    name: str = _mark_field()
    kind: Literal["exposed", "encased"] = spec(
        translatable("Kind of column base", "steel"),
        choices={"exposed": translatable("Exposed", "steel"), "encased": translatable("Encased", "steel")},
    )
    column: str = spec(translatable("Mark of the column", "steel"), min_length=1, max_length=40)
    plate_depth_mm: float = _size_field(translatable("Base plate's depth", "steel"), 100, 4000)
    plate_width_mm: float = _size_field(translatable("Base plate's width", "steel"), 100, 4000)
    concrete_n_mm2: float = spec(translatable("Concrete strength", "member"), "N/mm²", ge=9, le=150)
    bolts_mm2: float = spec(
        translatable("Area of the bolts on the tension side", "steel"), "mm²", gt=0, le=1e5
    )
    bolt_yield_n_mm2: float = _strength_field(translatable("Bolts' yield strength", "steel"))
    bolt_arm_mm: float = _size_field(
        translatable("From the column's centre to those bolts", "steel"), 0, 2000
    )
    axial_kn: float = _axial_field()
    encasement_mm: float | None = _size_field(
        translatable("Height of the encasement", "steel"), 100, 5000, default=None
    )
    inflection_mm: float | None = _size_field(
        translatable("Height of the column's inflection point", "steel"), 100, 30_000, default=None
    )
    bars_mm2: float | None = spec(
        translatable("Area of the tension bars", "member"), "mm²", default=None, gt=0, le=1e5
    )
    bar_yield_n_mm2: float | None = _strength_field(
        translatable("Bars' yield strength", "member"), default=None
    )
    bar_depth_mm: float | None = _size_field(
        translatable("Effective depth", "member"), 100, 4000, default=None
    )

    def conflicts(self) -> Iterator[Problem]:
        for name in _ENCASEMENT:
            if (getattr(self, name) is None) == (self.kind == "encased"):
                yield problem(name, Message("An encased base needs this, and an exposed one has none."))
        if self.encasement_mm and self.inflection_mm and self.inflection_mm <= self.encasement_mm:
            yield problem("inflection_mm", Message("The inflection point must be above the encasement."))
        if self.bolt_arm_mm > self.plate_depth_mm / 2:
            yield problem("bolt_arm_mm", Message("The bolts must be within the base plate."))


class Hinge(Document):
    """Identical plastic hinges of the sway mechanism."""

    member: str = parts.text_field(translatable("Mark of the member or column base", "steel"), max_length=40)
    moment_knm: float | None = spec(
        translatable("Hinge moment", "steel"),
        "kN·m",
        hint=translatable("Instead of a mark."),
        default=None,
        gt=0,
        le=1e6,
    )
    count: int = spec(translatable("Count", "member"), ge=1, le=10_000)

    def conflicts(self) -> Iterator[Problem]:
        if bool(self.member) == bool(self.moment_knm):
            yield problem("moment_knm", Message("Give either a mark or a moment."))


class FaceHinge(Hinge):
    """Hinges that form when the tsunami comes onto one face."""

    face: str = face_field()


class FrameBand(Strip):
    """The members that the water meets behind one face, once the cladding has gone."""

    face: str = face_field()


class Sections(Document):
    members: list[Member] = spec(translatable("Steel members", "steel"), default=[], max_length=200)
    column_bases: list[ColumnBase] = spec(translatable("Column bases", "steel"), default=[], max_length=50)

    @property
    def known_columns(self) -> set[str]:
        stated = {member.name for member in self.members if member.role == "column"}
        return stated | {base.column for base in self.column_bases}

    @property
    def columns(self) -> list[Member]:
        """The members that are, or may be, columns. Every frame has some."""
        known, unstated = self.known_columns, [member for member in self.members if member.role is None]
        marks = known | {member.name for member in unstated if member.axial_kn}
        return [member for member in self.members if member.name in marks] or unstated

    def mark_conflicts(self, hinges: Sequence[Hinge]) -> Iterator[Problem]:
        marks: set[str] = set()
        for path in ("members", "column_bases"):
            for index, row in enumerate(getattr(self, path)):
                if row.name in marks:
                    yield problem(f"{path}.{index}.name", Message("This mark is used twice."))
                marks.add(row.name)
        columns = {member.name for member in self.members}
        wanted = [
            (f"column_bases.{i}.column", base.column, columns) for i, base in enumerate(self.column_bases)
        ]
        wanted += [
            (f"hinges.{i}.member", hinge.member, marks) for i, hinge in enumerate(hinges) if hinge.member
        ]
        for path, mark, known in wanted:
            if mark not in known:
                yield problem(path, Message("No member has the mark %(name)s.", name=mark))


class PlasticFrameCase(Sections):
    """The collapse load factor of a whole-frame sway mechanism (Tamai and Ogawa)."""

    method: Literal["plastic_frame"] = parts.method_field(
        "plastic_frame", translatable("Steel frame", "method")
    )
    depth_m: float = parts.depth_field()
    depth_coefficient: float = parts.coefficient_field()
    bands: list[Strip] = spec(translatable("Bands", "case"), min_length=1, max_length=300)
    frame_bands: list[Strip] = spec(
        translatable("Bands with the cladding lost", "steel"), default=[], max_length=300
    )
    hinges: list[Hinge] = spec(translatable("Plastic hinges", "steel"), min_length=1, max_length=500)

    def conflicts(self) -> Iterator[Problem]:
        yield from self.mark_conflicts(self.hinges)


class SteelFrameBlock(Sections):
    """The frame of a submitted steel building. It judges collapse; the faces give the load."""

    hinges: list[FaceHinge] = spec(translatable("Plastic hinges", "steel"), default=[], max_length=500)
    frame_bands: list[FrameBand] = spec(
        translatable("Bands with the cladding lost", "steel"), default=[], max_length=500
    )
    mechanism_governs: bool | None = spec(
        translatable("This sway mechanism governs", "steel"),
        hint=translatable("No storey mechanism, joint or brace fails first."),
        default=None,
    )
    mechanism_basis: str = parts.text_field(
        translatable("Grounds for the statement on the mechanism", "steel"), parts.SAY_WHY
    )
    cladding_breaks_away: bool = spec(
        translatable("The cladding is designed to break away", "steel"), default=False
    )
    cladding_basis: str = parts.text_field(
        translatable("Grounds for the statement on the cladding", "steel"), parts.SAY_WHY
    )

    def missing(self, faces: Sequence[str]) -> Iterator[str]:
        if set(faces) - {hinge.face for hinge in self.hinges}:
            yield "hinges"
        for index, member in enumerate(self.members):
            if member.bracing_unknown:
                yield f"members.{index}.unbraced_length_m"
            on_bases = any(base.axial_kn for base in self.column_bases if base.column == member.name)
            if member.role == "column" and not (member.axial_kn or on_bases):
                yield f"members.{index}.axial_kn"
        if not self.mechanism_governs:
            yield "mechanism_governs"
        if not are_grounds(self.mechanism_basis):
            yield "mechanism_basis"
        if self.cladding_breaks_away and not are_grounds(self.cladding_basis):
            yield "cladding_basis"

    def conflicts(self) -> Iterator[Problem]:
        yield from self.mark_conflicts(self.hinges)

    def conflicts_with(self, faces: Sequence[str]) -> Iterator[Problem]:
        yield from unknown_faces("hinges", self.hinges, faces)
        yield from unknown_faces("frame_bands", self.frame_bands, faces)
        if self.cladding_breaks_away and set(faces) - {band.face for band in self.frame_bands}:
            yield problem(
                "frame_bands", Message("Cladding that breaks away needs these bands for every face.")
            )
