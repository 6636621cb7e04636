"""The register's vocabulary: one name for each fact, shared by readers, the model, the engine and exports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from core.i18n import gettext, noted

Row = dict[str, Any]  # a whole building, as `buildings.services.bulk` reads it

KINDS = {
    "building": noted("Building", "kind"),
    "tower": noted("Evacuation tower", "kind"),
    "open_ground": noted("Open ground", "kind"),
}
USES = {
    "housing": noted("Housing", "use"),
    "office": noted("Office", "use"),
    "school": noted("School", "use"),
    "shop": noted("Shop", "use"),
    "hotel": noted("Hotel", "use"),
    "hospital": noted("Hospital or care home", "use"),
    "gym": noted("Gym", "use"),
    "hall": noted("Hall", "use"),
    "factory": noted("Factory", "use"),
    "warehouse": noted("Warehouse", "use"),
    "car_park": noted("Car park", "use"),
    "other": noted("Other", "use"),
}
STRUCTURES = {
    "rc": noted("RC", "structure"),
    "src": noted("SRC", "structure"),
    "steel": noted("Steel", "structure"),
    "mixed_concrete": noted("RC and SRC", "structure"),
    "mixed_steel": noted("Concrete, partly steel", "structure"),
    "timber": noted("Timber", "structure"),  # also any mix with timber; likewise the next two
    "light_steel": noted("Light-gauge steel", "structure"),
    "block": noted("Block or masonry", "structure"),
    "non_timber": noted("Not timber (kind unknown)", "structure"),
}
SEISMIC_FLAGS = {
    "new_standard": noted("1981 standard", "seismic"),
    "old_standard": noted("Before the 1981 standard", "seismic"),
    "retrofitted": noted("Retrofit completed", "seismic"),
    "diagnosis_passed": noted("Passed a seismic diagnosis", "seismic"),
    "diagnosis_failed": noted("Failed a seismic diagnosis", "seismic"),
}
# Where a stored value came from. An import never overwrites "entered".
SOURCES = {
    "entered": noted("Entered by a person", "source"),
    "list": noted("Imported list", "source"),
    "plateau": noted("PLATEAU", "source"),
    "layer": noted("Outline layer", "source"),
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
        Field("external_id", "text", noted("City's id", "field")),
        Field("name", "text", noted("Name", "field")),
        Field("name_kana", "text", noted("Name in kana", "field")),
        Field("address", "text", noted("Address", "field"), max_length=500),
        Field("ward", "text", noted("Ward", "field")),
        Field("kind", "choice", noted("Kind of site", "field"), choices=KINDS),
        Field("use", "choice", noted("Use", "field"), choices=USES),
        Field("structure", "choice", noted("Structure", "field"), choices=STRUCTURES),
        Field("base_isolated", "flag", noted("Base-isolated", "field")),
        Field("storeys", "integer", noted("Storeys", "field"), limits=(1, 100)),
        Field("basement_storeys", "integer", noted("Basement storeys", "field"), limits=(0, 20)),
        Field("height_m", "number", noted("Height", "field"), "m", (1, 400)),
        Field("short_side_m", "number", noted("Short side", "field"), "m", (1, 300)),
        # A listed class fills both; an open top class fills only the lower bound.
        Field("depth_m", "number", noted("Inundation depth", "field"), "m", (0, 50)),
        Field("depth_lower_m", "number", noted("Lower bound of the depth class", "field"), "m", (0, 50)),
        Field("water_level_m", "number", noted("Reference water level", "field"), "m", (0, 50)),
        Field("velocity_m_s", "number", noted("Flow velocity", "field"), "m/s", (0, 30)),
        Field("shore_distance_m", "number", noted("Distance to coast or river", "field"), "m", (0, 200_000)),
        Field("shielded", "flag", noted("Shielded by a seawall or buildings", "field")),
        Field("construction_date", "date", noted("Construction started", "field")),  # the earliest it can be
        Field("completion_year", "integer", noted("Year completed", "field"), limits=(1800, 2100)),
        Field("seismic", "choice", noted("Seismic status", "field"), choices=SEISMIC_FLAGS),
        # The latest diagnosis.
        Field("seismic_is", "number", noted("Diagnosis: Is", "field"), limits=(0, 10)),
        Field("seismic_q", "number", noted("Diagnosis: q", "field"), limits=(0, 20)),
        Field("seismic_ctu_sd", "number", noted("Diagnosis: CTU·SD", "field"), limits=(0, 10)),
        Field("diagnosis_level", "integer", noted("Diagnosis: level", "field"), limits=(1, 3)),
        # Kept as the city wrote it; the floors are read from it when the building is judged.
        Field("refuge_floor", "text", noted("Refuge floors", "field"), max_length=1000),
        Field(
            "refuge_height_m", "number", noted("Level of the highest refuge floor", "field"), "m", (0, 400)
        ),
        Field("refuge_route", "flag", noted("Stair or route to the refuge", "field")),
        Field("refuge_area_m2", "number", noted("Refuge area", "field"), "m²", (0, 10_000_000)),
        Field("capacity", "integer", noted("Capacity", "field"), limits=(0, 10_000_000)),
        Field("manager", "text", noted("Manager", "field")),
        Field("city_managed", "flag", noted("Managed by the city", "field")),
        Field("phone", "text", noted("Telephone", "field")),
        Field("notes", "text", noted("Notes", "field"), max_length=5000),
    )
}
DEPTH_FIELDS = ("depth_m", "depth_lower_m")  # the two ends of a class, which change together
# Site values that an official may set in place of the map's, with a reason.
OVERRIDES = {
    name: FIELDS[name] for name in ("depth_m", "water_level_m", "velocity_m_s", "shore_distance_m")
} | {
    "depth_coefficient": Field(
        "depth_coefficient", "number", noted("Depth coefficient", "field"), "", (1.5, 3)
    )
}
_OTHER_TITLES = {
    "structural_data": noted("Structural data", "field"),
    "geometry": noted("Position", "field"),
    "latitude": noted("Latitude", "field"),
    "longitude": noted("Longitude", "field"),
    "depth_coefficient": noted("Depth coefficient", "field"),
}


def unknown(name: str) -> str | None:
    """What the register holds for a field, or the geometry, that is not known."""
    return "" if name in FIELDS and FIELDS[name].type in ("text", "choice") else None


def field_label(name: str) -> str:
    """The label of a register field, or of another name that a result can report as missing."""
    return FIELDS[name].label if name in FIELDS else gettext(_OTHER_TITLES.get(name, name))
