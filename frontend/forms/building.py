"""Adding and editing a building, and the small forms on its page."""

from typing import Any

import shapely
from django import forms
from django.utils.translation import gettext_lazy, pgettext_lazy

from buildings.fields import FIELDS, OVERRIDES, field_label
from buildings.models import Building
from buildings.validation import checked_geometry
from core.errors import InputError
from core.i18n import gettext as _
from core.i18n import translatable
from core.japanese import parse_degrees, parse_storeys
from frontend.forms.spellings import SpelledField, as_typed, fact_field, spelled_field
from frontend.forms.versioned import VersionedForm

POSITION = {"latitude": "35.0912", "longitude": "136.8845"}  # with an example of each
MAX_REASON_LENGTH = 1000
GROUPS = {
    translatable("Name and place"): "name name_kana external_id address ward kind latitude longitude",
    translatable(
        "Structure and size"
    ): "use structure base_isolated storeys height_m short_side_m basement_storeys",
    translatable("Earthquake resistance", "term"): (
        "construction_date completion_year seismic seismic_is seismic_q seismic_ctu_sd diagnosis_level"
    ),
    translatable("Place of refuge"): "refuge_floor refuge_height_m refuge_route refuge_area_m2 capacity",
    translatable("Tsunami at the site, if your own list gives it"): (
        "depth_m depth_lower_m water_level_m velocity_m_s shore_distance_m shielded"
    ),
    translatable("Management and notes"): "manager phone city_managed notes",
}
HINTS = {
    "latitude": translatable("Such as 35.0912 or 35°05′28″."),
    "longitude": translatable("Such as 136.8845 or 136°53′04″."),
    "storeys": translatable("Above the ground."),
    "height_m": translatable("From the ground to the roof, without a penthouse."),
    "basement_storeys": translatable("0 if there is none."),
    "short_side_m": translatable("The narrower side, seen from above."),
    "construction_date": translatable("Such as 1985/4/1 or S60.4.1."),
    "completion_year": translatable("Such as 1985 or S60."),
    "seismic_is": translatable("From the latest seismic diagnosis."),
    "diagnosis_level": translatable("1, 2 or 3."),
    "refuge_floor": translatable("Such as 3F, 4F, RF."),
    "refuge_height_m": translatable("Above the ground."),
    "capacity": translatable("People. If blank, one for each m² of refuge area."),
    "depth_m": translatable("The greater of this and the map's is used."),
    "depth_lower_m": translatable("Only if the list gives a class, such as 2 to 3 m."),
}


def reason_field(required: bool) -> forms.CharField:
    return forms.CharField(
        label=pgettext_lazy("form", "Reason"),
        help_text=gettext_lazy("It is kept in the history, with your name."),
        required=required,
        max_length=MAX_REASON_LENGTH,
    )


class BuildingForm(VersionedForm):
    reason = reason_field(required=False)

    def __init__(self, data: Any, building: Building) -> None:
        super().__init__(data)
        self.fieldsets = [(_(legend), names.split()) for legend, names in GROUPS.items()]
        stored = {name: as_typed(value) for name, value in building.facts.items()}
        for name, spec in FIELDS.items():
            # A one-line input would silently drop the line breaks of an imported cell.
            self.fields[name] = fact_field(spec, multiline=name == "notes" or "\n" in stored[name])
        self.fields["name"].required = self.fields["name"].widget.is_required = True
        # Typing a point over an outline would throw the outline away; the map edits those.
        self.has_outline = building.geometry is not None and building.geometry.geom_type != "Point"
        if not self.has_outline:
            for name, example in POSITION.items():
                self.fields[name] = SpelledField(parse_degrees, example, label=field_label(name))
                stored[name] = as_typed(round(getattr(building, name), 7)) if building.geometry else ""
        if building.pk is None:
            del self.fields["reason"]
        self._add_hints(building)
        self.remember(stored, building.version if building.pk else 0)

    def _add_hints(self, building: Building) -> None:
        missing = building.standing.missing if hasattr(building, "standing") else ()
        for name, field in self.fields.items():
            hints = [str(field.help_text), _(HINTS.get(name, ""))]
            if name in building.unread:
                hints.append(
                    _("The imported “%(text)s” could not be read.") % {"text": building.unread[name]}
                )
            if name in missing:
                field.widget.attrs["class"] = "wanted"
            field.help_text = " ".join(filter(None, hints))

    def values(self) -> dict[str, Any]:
        """What was changed, as the register's services take it."""
        edited = self.edited()
        values = {name: self.cleaned_data[name] for name in edited if name in FIELDS}
        if "storeys" in values and self.cleaned_data["basement_storeys"] is None:
            _above, below = parse_storeys(self.typed("storeys") or "") or (None, None)
            values["basement_storeys"] = below
        if not POSITION.keys().isdisjoint(edited):
            values["geometry"] = self._point()
        return values

    def _point(self) -> shapely.Point | None:
        latitude, longitude = (self.cleaned_data[name] for name in POSITION)
        return None if latitude is None else shapely.Point(longitude, latitude)

    def clean(self) -> None:
        if not POSITION.keys() <= self.cleaned_data.keys():
            return
        blank = [name for name in POSITION if self.cleaned_data[name] is None]
        if len(blank) == 1:
            self.add_error(blank[0], _("Enter both the latitude and the longitude, or neither."))
            return
        try:
            checked_geometry(self._point())
        except InputError as refusal:
            self.add_error("latitude", str(refusal))


class ArchiveForm(VersionedForm):
    reason = reason_field(required=True)

    def __init__(self, data: Any, building: Building) -> None:
        super().__init__(data)
        self.remember({}, building.version)


class OverrideForm(VersionedForm):
    def __init__(self, data: Any, building: Building, name: str) -> None:
        super().__init__(data)
        hint = _("Leave it blank to go back to the value from the map or the rule.")
        self.fields["value"] = spelled_field(OVERRIDES[name], help_text=hint)
        self.fields["reason"] = reason_field(required=True)
        self.remember({"value": as_typed(building.overrides.get(name, {}).get("value"))}, building.version)


class SettleForm(VersionedForm):
    def __init__(self, data: Any, building: Building, name: str) -> None:
        super().__init__(data)
        self.fields[name] = fact_field(FIELDS[name])
        self.fields[name].help_text = _(HINTS.get(name, ""))
        self.fields["reason"] = reason_field(required=True)
        self.fields["reason"].label = _("How you checked it")
        self.remember({}, building.version)  # the doubted value is not offered, or Enter would confirm it


class ConfirmationForm(forms.Form):
    note = forms.CharField(
        label=gettext_lazy("How you checked them"),
        help_text=gettext_lazy("Such as the drawings, or a visit to the site."),
        required=False,
        max_length=MAX_REASON_LENGTH,
    )
