"""The parts of a building, as a structural engineer gives them."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from assessments.cases.base import Document, problem, spec
from assessments.cases.grounds import are_grounds, names_a_calculation
from assessments.engine.pressure import Profile, Surface
from core.errors import Problem
from core.i18n import Message, translatable

MOST_KN = 1e9
DEFAULT_FRICTION = 0.4
STILL_WATER_M_S = 0.01
LEAST_BAND_M = 1e-6
SAY_WHY = translatable("Say why, in a sentence. “None”, “OK” or “to be confirmed” counts as a blank.")
PRESSURES = {
    "hydrostatic": translatable("Hydrostatic", "pressure"),
    "velocity": translatable("From velocity", "pressure"),
}
BUOYANCIES = {
    "sealed": translatable("Sealed: no water enters", "buoyancy"),
    "trapped_air": translatable("Flooded, with trapped air", "buoyancy"),
    "vented": translatable("Flooded, and the air escapes", "buoyancy"),
    "curve": translatable("The engineer's own table", "buoyancy"),
}


def method_field(name: str, label: str) -> Any:
    return spec(translatable("Method", "case"), choices={name: label})


def ground_floor_field() -> Any:
    return spec(translatable("Ground floor, above the ground", "case"), "m", default=0.0, ge=0, le=30)


def depth_field(**constraints: Any) -> Any:
    return spec(translatable("Inundation depth", "field"), "m", from_city=True, ge=0, le=50, **constraints)


def coefficient_field(**constraints: Any) -> Any:
    return spec(translatable("Depth coefficient", "field"), from_city=True, ge=1, le=5, **constraints)


def velocity_field() -> Any:
    return spec(translatable("Flow velocity", "field"), "m/s", from_city=True, default=None, ge=0, le=30)


def zone_factor_field() -> Any:
    return spec(translatable("Seismic zone factor Z", "case"), from_city=True, default=1.0, ge=0.5, le=1.5)


def pressure_field() -> Any:
    return spec(translatable("Tsunami pressure", "case"), default="hydrostatic", choices=PRESSURES)


def engineer_force_field(unit: str) -> Any:
    return spec(
        translatable("Engineer's own force", "case"),
        unit,
        hint=translatable("Only with the pressure from velocity. It is used if it is the greater."),
        default=None,
        gt=0,
        le=MOST_KN,
    )


def sill_field() -> Any:
    return spec(
        translatable("Opening sill, above the floor", "case"),
        "m",
        hint=translatable("Leave sill and head empty if no water can enter this storey."),
        default=None,
        ge=0,
        le=50,
    )


def head_field() -> Any:
    return spec(translatable("Opening head, above the floor", "case"), "m", default=None, ge=0, le=50)


def text_field(title: str, hint: str = "", max_length: int = 2000) -> Any:
    return spec(title, hint=hint, default="", max_length=max_length)


def velocity_conflicts(pressure: str, velocity_m_s: float | None, depth_m: float) -> Iterator[Problem]:
    if pressure == "velocity" and depth_m > 0 and (velocity_m_s or 0) < STILL_WATER_M_S:
        yield problem("pressure", Message("The pressure from velocity needs a flow velocity above 0."))


class Strip(Document):
    """A rectangle of a face."""

    bottom_m: float = spec(translatable("Bottom, above the ground", "case"), "m", ge=0, le=400)
    top_m: float = spec(translatable("Top, above the ground", "case"), "m", gt=0, le=400)
    width_m: float = spec(translatable("Width", "case"), "m", ge=0.001, le=1000)

    @property
    def area_m2(self) -> float:
        return (self.top_m - self.bottom_m) * self.width_m

    def conflicts(self) -> Iterator[Problem]:
        if self.top_m < self.bottom_m + LEAST_BAND_M:
            yield problem("top_m", Message("The top must be above the bottom."))


def profile_of(strips: Iterable[Strip]) -> Profile:
    return Profile((strip.bottom_m, strip.top_m, strip.width_m) for strip in strips)


class Band(Strip):
    """A rectangle of a face, with its openings."""

    members: bool = spec(
        translatable("Columns or bare frame", "case"),
        hint=translatable(
            "For pilotis and bare frames, give only the members' total width. No openings apply."
        ),
        default=False,
    )
    opening_area_m2: float | None = spec(
        translatable("Opening area", "case"), "m²", default=None, ge=0, le=1e6
    )
    opening_width_m: float | None = spec(
        translatable("Opening width", "case"),
        "m",
        hint=translatable("Instead of an area, where the openings run the band's whole height."),
        default=None,
        ge=0,
        le=1000,
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.members and (self.opening_area_m2 or self.opening_width_m):
            yield problem("members", Message("Columns and bare frames take no reduction for openings."))
        if (self.opening_area_m2 or 0) > self.area_m2 > 0:
            yield problem("opening_area_m2", Message("The openings are larger than the wall."))
        if (self.opening_width_m or 0) > self.width_m:
            yield problem("opening_width_m", Message("The openings are larger than the wall."))


class PileRow(Document):
    """Piles that resist overturning, at one distance from the edge about which the building would turn."""

    count: int = spec(translatable("Number of piles", "case"), ge=1, le=10_000)
    pullout_kn: float = spec(translatable("Pull-out capacity of one pile", "case"), "kN", ge=0, le=100_000)
    arm_m: float = spec(translatable("Distance from the turning edge", "case"), "m", ge=0, le=500)


class Face(Document):
    """One side of the building, with the tsunami coming square onto it."""

    name: str = spec(translatable("Name of the face", "case"), min_length=1, max_length=40)
    bands: list[Band] = spec(translatable("Bands", "case"), min_length=1, max_length=300)
    lever_arm_m: float = spec(
        translatable("Lever arm of the weight", "case"),
        "m",
        hint=translatable("From the centre of gravity to the far edge, about which the building would turn."),
        gt=0,
        le=250,
    )
    opening_area_m2: float | None = spec(
        translatable("Opening area of the whole face", "case"),
        "m²",
        hint=translatable("Taken as evenly spread. Openings given band by band are more exact."),
        default=None,
        ge=0,
        le=1e6,
    )
    openings_pass_through: bool | None = spec(
        translatable("Water can leave by the far side", "case"),
        hint=translatable("Openings lessen the load only if it can."),
        default=None,
    )
    storey_capacity_kn: list[Annotated[float, Field(gt=0, le=MOST_KN)] | None] = spec(
        translatable("Lateral capacity of each storey", "case"), "kN", default=[], max_length=100
    )
    pile_rows: list[PileRow] = spec(
        translatable("Pile rows against overturning", "case"), default=[], max_length=200
    )
    engineer_force_kn: float | None = engineer_force_field("kN")

    @property
    def walls(self) -> list[Band]:
        return [band for band in self.bands if not band.members]

    @property
    def has_openings(self) -> bool:
        return bool(self.opening_area_m2) or any(b.opening_area_m2 or b.opening_width_m for b in self.bands)

    def surface(self) -> Surface:
        members = [band for band in self.bands if band.members]
        counted = self.has_openings and self.openings_pass_through is not False
        return Surface(
            walls=profile_of(self.walls),
            members=profile_of(members) if members else None,
            openings=self._openings() if counted else None,
            deduct_widths=any(band.opening_width_m for band in self.bands),
        )

    def _openings(self) -> Profile:
        even_share = (self.opening_area_m2 or 0) / sum(band.area_m2 for band in self.walls)

        def width_m(band: Band) -> float:
            share = even_share or (band.opening_area_m2 or 0) / band.area_m2
            return band.opening_width_m or share * band.width_m

        return Profile((band.bottom_m, band.top_m, width_m(band)) for band in self.walls)

    def conflicts(self) -> Iterator[Problem]:
        by_area = any(band.opening_area_m2 for band in self.bands)
        by_width = any(band.opening_width_m for band in self.bands)
        if by_area + by_width + bool(self.opening_area_m2) > 1:
            text = Message(
                "Give a face's openings in one way only: a total, areas by band, or widths by band."
            )
            yield problem("opening_area_m2" if self.opening_area_m2 else "bands", text)
        if (self.opening_area_m2 or 0) > sum(band.area_m2 for band in self.walls):
            yield problem("opening_area_m2", Message("The openings are larger than the wall."))


class Storey(Document):
    """One storey above the ground."""

    height_m: float = spec(translatable("Storey height", "case"), "m", ge=0.5, le=50)
    area_m2: float = spec(translatable("Floor area", "case"), "m²", ge=0.01, le=1e6)
    weight_kn: float = spec(
        translatable("Weight", "case"),
        "kN",
        hint=translatable("Lumped at the slab above this storey."),
        ge=0.01,
        le=MOST_KN,
    )
    opening_sill_m: float | None = sill_field()
    opening_head_m: float | None = head_field()
    ds: float | None = spec(translatable("Structural factor Ds", "case"), default=None, ge=0.25, le=1)
    fes: float | None = spec(translatable("Shape factor Fes", "case"), default=None, ge=1, le=3)

    def conflicts(self) -> Iterator[Problem]:
        yield from opening_conflicts(self.opening_sill_m, self.opening_head_m, self.height_m)


def opening_conflicts(sill_m: float | None, head_m: float | None, height_m: float) -> Iterator[Problem]:
    if (sill_m is None) != (head_m is None):
        path = "opening_sill_m" if sill_m is None else "opening_head_m"
        yield problem(path, Message("Give both the sill and the head, or neither."))
    elif sill_m is not None and head_m is not None and not sill_m <= head_m <= height_m:
        yield problem("opening_head_m", Message("The head must lie between the sill and the storey height."))


class PileGroup(Document):
    """Piles of one kind."""

    count: int = spec(translatable("Number of piles", "case"), ge=1, le=10_000)
    shear_kn: float = spec(translatable("Shear capacity of one pile", "case"), "kN", gt=0, le=100_000)
    pullout_kn: float = spec(translatable("Pull-out capacity of one pile", "case"), "kN", ge=0, le=100_000)


class Foundation(Document):
    """Everything below the ground floor, basements included."""

    type: Literal["spread", "pile"] = spec(
        translatable("Kind of foundation", "case"),
        choices={
            "spread": translatable("Spread footing", "foundation"),
            "pile": translatable("Piles", "foundation"),
        },
    )
    depth_m: float = spec(translatable("Depth of the underside", "case"), "m", ge=0, le=60)
    weight_kn: float = spec(translatable("Weight of the foundation", "case"), "kN", ge=0, le=MOST_KN)
    area_m2: float | None = spec(
        translatable("Area of the foundation", "case"),
        "m²",
        hint=translatable("The first storey's area, if left empty."),
        default=None,
        gt=0,
        le=1e6,
    )
    friction: float = spec(
        translatable("Friction coefficient μ", "case"),
        hint=translatable("0.4 to 0.6. More than 0.4 needs a reason."),
        default=DEFAULT_FRICTION,
        ge=0.4,
        le=0.6,
    )
    piles: list[PileGroup] = spec(translatable("Piles", "foundation"), default=[], max_length=100)

    @property
    def shear_kn(self) -> float:
        return sum(group.count * group.shear_kn for group in self.piles)

    @property
    def pullout_kn(self) -> float:
        return sum(group.count * group.pullout_kn for group in self.piles)

    def conflicts(self) -> Iterator[Problem]:
        if self.type == "pile" and not self.piles:
            yield problem("piles", Message("A pile foundation needs its piles."))
        if self.type == "spread" and self.piles:
            yield problem("piles", Message("A spread footing has no piles."))


class Reasons(Document):
    """Why the engineer departs from the severe defaults. The city accepts these with the submission."""

    buoyancy: str = text_field(
        translatable("Reason for the buoyancy condition", "case"),
        translatable("Needed unless the building is sealed."),
    )
    friction: str = text_field(translatable("Reason for friction above 0.4", "case"))
    velocity: str = text_field(
        translatable("Engineer's calculation of the force from velocity", "case"),
        translatable("Name the method and the attached document."),
    )
    damming: str = text_field(
        translatable("Reason why debris cannot dam the open storey", "case"),
        translatable(
            "Needed only if pilotis or a bare frame do not hold with half of their open width blocked."
        ),
    )
    embedment: str = text_field(
        translatable("Reason why the embedment resists overturning", "case"),
        translatable("Needed only if the building would overturn about the foundation's underside."),
    )

    def missing(self, pressure: str, buoyancy: str) -> Iterator[str]:
        if buoyancy != "sealed" and not are_grounds(self.buoyancy):
            yield "reasons.buoyancy"
        if pressure == "velocity" and not names_a_calculation(self.velocity):
            yield "reasons.velocity"


class Statements(Document):
    """What the notice demands but no formula here can check."""

    scour_safe: bool | None = spec(translatable("Safe against scour", "case"), default=None)
    scour_basis: str = text_field(translatable("Grounds for the statement on scour", "case"), SAY_WHY)
    debris_safe: bool | None = spec(translatable("Safe against debris impact", "case"), default=None)
    debris_basis: str = text_field(translatable("Grounds for the statement on debris", "case"), SAY_WHY)
    qu_at_least_qun: bool | None = spec(
        translatable("The original calculation shows Qu ≥ Qun", "case"),
        hint=translatable("Needed only if the capacities are Qun."),
        default=None,
    )

    def missing(self) -> Iterator[str]:
        for topic in ("scour", "debris"):
            if getattr(self, f"{topic}_safe") is None:
                yield f"statements.{topic}_safe"
            if not are_grounds(getattr(self, f"{topic}_basis")):
                yield f"statements.{topic}_basis"


class Engineer(Document):
    """Who answers for the figures."""

    name: str = text_field(translatable("Engineer's name", "case"), max_length=100)
    registration_number: str = text_field(translatable("Registration number", "case"), max_length=100)


class Seismic(Document):
    """Asks for the seismic storey shears, to set beside the tsunami's."""

    soil_class: int = spec(translatable("Soil class", "case"), hint=translatable("1, 2 or 3."), ge=1, le=3)
    steel_share: float = spec(translatable("Share of the height in steel", "case"), default=0.0, ge=0, le=1)
