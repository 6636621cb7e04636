"""The quick calculator's form, and that of the printable charts."""

from typing import Any

from django import forms

from assessments.engine.primary import COVERED_STRUCTURES
from buildings.fields import FIELDS, OVERRIDES, STRUCTURES, field_label
from core.i18n import gettext as _
from frontend.forms.spellings import fact_field, spelled_field

SET_DEPTHS_M = (0.3, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 7.0, 10.0)
COEFFICIENTS = (1.5, 2.0, 3.0)


class CalculatorForm(forms.Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        structures = [(code, _(STRUCTURES[code])) for code in COVERED_STRUCTURES]
        self.fields = {
            "use": fact_field(FIELDS["use"]),
            "structure": forms.ChoiceField(label=field_label("structure"), choices=structures),
            "depth_m": spelled_field(FIELDS["depth_m"], required=True),
            "depth_coefficient": spelled_field(OVERRIDES["depth_coefficient"], required=True),
            **{name: spelled_field(FIELDS[name]) for name in ("storeys", "height_m", "short_side_m")},
        }
        self.fieldsets = [
            (_("Conditions of the chart"), ["use", "structure", "depth_m", "depth_coefficient"]),
            (_("A building to plot (optional)"), ["storeys", "height_m", "short_side_m"]),
        ]

    def clean_depth_m(self) -> float:
        depth_m: float = self.cleaned_data["depth_m"]
        if depth_m == 0:
            raise forms.ValidationError(_("A dry site needs no tsunami check. Enter a depth above 0."))
        return depth_m


class ChartSetForm(forms.Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["coefficient"] = forms.TypedChoiceField(
            label=field_label("depth_coefficient"),
            choices=[(f"{each:g}", f"{each:.1f}") for each in COEFFICIENTS],
            coerce=float,
            widget=forms.RadioSelect,
        )
        self.fields["depths"] = forms.TypedMultipleChoiceField(
            label=field_label("depth_m"),
            choices=[(f"{each:g}", f"{each:g} m") for each in SET_DEPTHS_M],
            coerce=float,
            widget=forms.CheckboxSelectMultiple,
        )
