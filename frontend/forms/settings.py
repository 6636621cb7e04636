"""The city's settings."""

from typing import Any

from django import forms

from core.i18n import gettext as _
from core.i18n import translatable
from core.models import CitySettings
from frontend.forms.building import reason_field
from frontend.forms.versioned import VersionedForm

GROUPS = {
    translatable("The city"): "name prefecture code extent",
    translatable("Rules of the judgement"): (
        "depth_rule zone_factor search_radius_m refuge_margin_m shielded velocity_allowed"
    ),
    translatable("Designation and publication"): "has_building_official open_data",
    translatable("Background of the map"): "base_map_url base_map_attribution",
}
NAMES = [name for names in GROUPS.values() for name in names.split()]


class CitySettingsForm(VersionedForm):
    reason = reason_field(required=False)

    def __init__(self, data: Any, city: CitySettings) -> None:
        super().__init__(data)
        self.fieldsets = [(_(legend), names.split()) for legend, names in GROUPS.items()]
        self.fields.update(forms.fields_for_model(CitySettings, NAMES))
        self.fields["depth_rule"].help_text = _(
            "It sets how hard the flow is taken to strike. If unsure, keep the national rule."
        )
        self.remember({name: getattr(city, name) for name in NAMES}, city.version)

    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in NAMES}
