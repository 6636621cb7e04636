"""The register's vocabulary: one name for each fact, shared by readers, the model, the engine and exports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from core.i18n import gettext, translatable

Row = dict[str, Any]  # a whole building, as `buildings.services.bulk` reads it

KINDS = {
    "building": translatable("Building", "kind"),
    "tower": translatable("Evacuation tower", "kind"),
    "open_ground": translatable("Open ground", "kind"),
}
USES = {
    "housing": translatable("Housing", "use"),
    "office": translatable("Office", "use"),
    "school": translatable("School", "use"),
    "shop": translatable("Shop", "use"),
    "hotel": translatable("Hotel", "use"),
    "hospital": translatable("Hospital or care home", "use"),
    "gym": translatable("Gym", "use"),
    "hall": translatable("Hall", "use"),
    "factory": translatable("Factory", "use"),
    "warehouse": translatable("Warehouse", "use"),
    "car_park": translatable("Car park", "use"),
    "other": translatable("Other", "use"),
}
STRUCTURES = {
    "rc": translatable("RC", "structure"),
    "src": translatable("SRC", "structure"),
    "steel": translatable("Steel", "structure"),
    "mixed_concrete": translatable("RC and SRC", "structure"),
    "mixed_steel": translatable("Concrete, partly steel", "structure"),
    "timber": translatable("Timber", "structure"),  # also any mix with timber; likewise the next two
    "light_steel": translatable("Light-gauge steel", "structure"),
    "block": translatable("Block or masonry", "structure"),
    "non_timber": translatable("Not timber (kind unknown)", "structure"),
}
SEISMIC_FLAGS = {
    "new_standard": translatable("1981 standard", "seismic"),
    "old_standard": translatable("Before the 1981 standard", "seismic"),
    "retrofitted": translatable("Retrofit completed", "seismic"),
    "diagnosis_passed": translatable("Passed a seismic diagnosis", "seismic"),
    "diagnosis_failed": translatable("Failed a seismic diagnosis", "seismic"),
}
# Where a stored value came from. An import never overwrites "entered".
SOURCES = {
    "entered": translatable("Entered by a person", "source"),
    "list": translatable("Imported list", "source"),
    "plateau": translatable("PLATEAU", "source"),
    "layer": translatable("Outline layer", "source"),
}
ESTIMATING_SOURCES = ("plateau", "layer")  # surveyed from outside, and confirmed by nobody who has the plans


@dataclass(frozen=True)
class Field:
    name: str
    type: Literal["text", "choice", "number", "integer", "flag", "date"]
    title: str
    unit: str = ""
    limits: tuple[float, float] | None = None  # inclusive; beyond them a value is a slip, not a fact
    choices: Mapping[str, str] = field(default_factory=dict)
    max_length: int = 200

    @property
    def label(self) -> str:
        return gettext(self.title)

    @property
    def heading(self) -> str:
        """For a column, in the form that the list reader takes."""
        return f"{self.label}({self.unit})" if self.unit else self.label


FIELDS = {
    spec.name: spec
    for spec in (
        Field("external_id", "text", translatable("City's id", "field")),
        Field("name", "text", translatable("Name", "field")),
        Field("name_kana", "text", translatable("Name in kana", "field")),
        Field("address", "text", translatable("Address", "field"), max_length=500),
        Field("ward", "text", translatable("Ward", "field")),
        Field("kind", "choice", translatable("Kind of site", "field"), choices=KINDS),
        Field("use", "choice", translatable("Use", "field"), choices=USES),
        Field("structure", "choice", translatable("Structure", "field"), choices=STRUCTURES),
        Field("base_isolated", "flag", translatable("Base-isolated", "field")),
        Field("storeys", "integer", translatable("Storeys", "field"), limits=(1, 100)),
        Field("basement_storeys", "integer", translatable("Basement storeys", "field"), limits=(0, 20)),
        Field("height_m", "number", translatable("Height", "field"), "m", (1, 400)),
        Field("short_side_m", "number", translatable("Short side", "field"), "m", (1, 300)),
        # A listed class fills both; an open top class fills only the lower bound.
        Field("depth_m", "number", translatable("Inundation depth", "field"), "m", (0, 50)),
        Field(
            "depth_lower_m", "number", translatable("Lower bound of the depth class", "field"), "m", (0, 50)
        ),
        Field("water_level_m", "number", translatable("Reference water level", "field"), "m", (0, 50)),
        Field("velocity_m_s", "number", translatable("Flow velocity", "field"), "m/s", (0, 30)),
        Field(
            "shore_distance_m",
            "number",
            translatable("Distance to coast or river", "field"),
            "m",
            (0, 200_000),
        ),
        Field("shielded", "flag", translatable("Shielded by a seawall or buildings", "field")),
        Field(
            "construction_date", "date", translatable("Construction started", "field")
        ),  # the earliest it can be
        Field("completion_year", "integer", translatable("Year completed", "field"), limits=(1800, 2100)),
        Field("seismic", "choice", translatable("Seismic status", "field"), choices=SEISMIC_FLAGS),
        # The latest diagnosis.
        Field("seismic_is", "number", translatable("Diagnosis: Is", "field"), limits=(0, 10)),
        Field("seismic_q", "number", translatable("Diagnosis: q", "field"), limits=(0, 20)),
        Field("seismic_ctu_sd", "number", translatable("Diagnosis: CTU·SD", "field"), limits=(0, 10)),
        Field("diagnosis_level", "integer", translatable("Diagnosis: level", "field"), limits=(1, 3)),
        # Kept as the city wrote it; the floors are read from it when the building is judged.
        Field("refuge_floor", "text", translatable("Refuge floors", "field"), max_length=1000),
        Field(
            "refuge_height_m",
            "number",
            translatable("Level of the highest refuge floor", "field"),
            "m",
            (0, 400),
        ),
        Field("refuge_route", "flag", translatable("Stair or route to the refuge", "field")),
        Field("refuge_area_m2", "number", translatable("Refuge area", "field"), "m²", (0, 10_000_000)),
        Field("capacity", "integer", translatable("Capacity", "field"), limits=(0, 10_000_000)),
        Field("manager", "text", translatable("Manager", "field")),
        Field("city_managed", "flag", translatable("Managed by the city", "field")),
        Field("phone", "text", translatable("Telephone", "field")),
        Field("notes", "text", translatable("Notes", "field"), max_length=5000),
    )
}
DEPTH_FIELDS = ("depth_m", "depth_lower_m")  # the two ends of a class, which change together
# Site values that an official may set in place of the map's, with a reason.
OVERRIDES = {
    name: FIELDS[name] for name in ("depth_m", "water_level_m", "velocity_m_s", "shore_distance_m")
} | {
    "depth_coefficient": Field(
        "depth_coefficient", "number", translatable("Depth coefficient", "field"), "", (1.5, 3)
    )
}
_OTHER_TITLES = {
    "structural_data": translatable("Structural data", "field"),
    "geometry": translatable("Position", "field"),
    "latitude": translatable("Latitude", "field"),
    "longitude": translatable("Longitude", "field"),
    "depth_coefficient": translatable("Depth coefficient", "field"),
}


def unknown(name: str) -> str | None:
    """What the register holds for a field, or the geometry, that is not known."""
    return "" if name in FIELDS and FIELDS[name].type in ("text", "choice") else None


def field_label(name: str) -> str:
    """The label of a register field, or of another name that a result can report as missing."""
    return FIELDS[name].label if name in FIELDS else gettext(_OTHER_TITLES.get(name, name))
