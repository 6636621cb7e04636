"""The forms of the hazard-map wizard."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.errors import InputError
from core.geofiles.crs import LONLAT, PLANE_ZONES, TOKYO_DATUM, parse_crs
from core.i18n import Message, translatable
from core.i18n import gettext as _
from core.japanese import UnreadableError, normalise, parse_number
from core.japanese.ranks import NOT_RANKS, RANK_LEGENDS, RANKS, parse_rank_legend
from core.tables.encoding import ENCODINGS
from frontend.forms.building import reason_field
from frontend.forms.submissions import AttachmentsField as SeveralFilesField
from hazard.layers import options
from hazard.layers.confirmations import WORDINGS, Confirmation
from hazard.layers.hazard_map import Detected
from hazard.layers.options import HazardOptions
from hazard.layers.quantities import QUANTITY_LABELS, Quantity
from hazard.models.imported import NAME_LENGTH
from hazard.models.shore import SHORE_KINDS
from hazard.readers.headings import ROLE_LABELS
from hazard.readers.placing import TOKYO_ZONES, UTM_ZONES

_NAME = pgettext_lazy("hazard", "Name")
_OWN_LEGEND = "own"


def _translated(labels: Mapping[Any, str]) -> list[tuple[str, str]]:
    return [(str(value), _(label)) for value, label in labels.items()]


def crs_labels() -> dict[str, str]:
    return {
        LONLAT: _("Longitude and latitude (JGD2000, JGD2011, JGD2024, WGS 84)"),
        **{
            crs: str(Message("Plane rectangular zone %(zone)s", zone=zone))
            for zone, crs in PLANE_ZONES.items()
        },
        **{crs: str(Message("UTM zone %(zone)s", zone=zone)) for zone, crs in UTM_ZONES.items()},
        TOKYO_DATUM: _("Longitude and latitude (old Tokyo datum)"),
        **{
            crs: str(Message("Plane rectangular zone %(zone)s (old Tokyo datum)", zone=zone))
            for zone, crs in TOKYO_ZONES.items()
        },
    }


class MapUploadForm(forms.Form):
    file = SeveralFilesField(
        label=gettext_lazy("Hazard map file"),
        help_text=gettext_lazy(
            "CSV or Excel of mesh cells, GeoTIFF, ESRI ASCII, GeoJSON, GeoPackage or Shapefile. A zip from "
            "国土数値情報 (A40) can be used as it is. If files of the same name came with it, such as "
            ".aux.xml or .prj, choose them all together."
        ),
    )
    name = forms.CharField(
        label=_NAME,
        max_length=NAME_LENGTH,
        required=False,
        help_text=gettext_lazy(
            "The scenario, its publisher and its year, for example. Left empty, it is the file's name."
        ),
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        for layer in options.SEPARATE_LAYERS:
            self.fields[layer] = SeveralFilesField(label=_(QUANTITY_LABELS[Quantity(layer)]), required=False)
        self.fieldsets = [
            ("", ["file", "name"]),
            (_("Only if these come as separate files"), options.SEPARATE_LAYERS),
        ]


class ShoreUploadForm(forms.Form):
    file = SeveralFilesField(
        label=gettext_lazy("File of lines"),
        help_text=gettext_lazy(
            "GeoJSON, GeoPackage, or a Shapefile as one zip. The coast lines (C23) and rivers (W05) "
            "of 国土数値情報 can be used as they are."
        ),
    )
    kind = forms.ChoiceField(
        label=pgettext_lazy("shore", "Kind"),
        choices=lambda: _translated(SHORE_KINDS),
        initial="coast",
        widget=forms.RadioSelect,
    )
    name = forms.CharField(label=_NAME, max_length=NAME_LENGTH, required=False)


def _river_width_field(*, required: bool) -> forms.FloatField:
    least_m, greatest_m = options.RIVER_WIDTH_RANGE_M
    return forms.FloatField(
        label=gettext_lazy("Width of the rivers (m)"),
        help_text=gettext_lazy(
            "From levee to levee, where the widest river near the buildings is widest. Enter 0 if the lines "
            "are banks or the coast."
        ),
        min_value=least_m,
        max_value=greatest_m,
        required=required,
    )


class RiverWidthForm(forms.Form):
    river_width_m = _river_width_field(required=True)
    reason = reason_field(required=False)
    seen_m = forms.FloatField(widget=forms.HiddenInput, required=False)


class DraftForm(forms.Form):
    """The answers that hold for the whole import."""

    name = forms.CharField(label=_NAME, max_length=NAME_LENGTH)
    blank_is_dry = forms.ChoiceField(
        label=gettext_lazy("What does a place with no value mean?"),
        choices=lambda: _translated(options.BLANK_IS_DRY_LABELS),
        widget=forms.RadioSelect,
        help_text=gettext_lazy(
            "Many maps list only the places that flood. Choose “dry” only if the publisher says so: "
            "a building there will need no tsunami check. Left unknown, it stays “information missing”."
        ),
    )

    def __init__(self, data: QueryDict | None, initial: dict[str, Any], is_map: bool) -> None:
        super().__init__(data, initial=initial)
        if not is_map:
            del self.fields["blank_is_dry"]


class ReadingForm(forms.Form):
    """How to read one file. An empty answer leaves it to the reader, whose finding is shown in its place."""

    def __init__(
        self,
        data: QueryDict | None,
        prefix: str,
        told: HazardOptions,
        detected: Detected,
        *,
        is_map: bool,
        is_layer: bool,
        questions: set[str],
    ) -> None:
        initial = told.to_json() | {f"{role}_column": name for role, name in told.columns.items()}
        initial["blank_values"] = " ".join(f"{value:.10g}" for value in told.blank_values)
        initial[Confirmation.SHALLOW] = Confirmation.SHALLOW in told.confirmed
        if told.ranks not in ("", NOT_RANKS, *RANK_LEGENDS):
            initial |= {RANKS: _OWN_LEGEND, "rank_table": told.ranks}
        super().__init__(data, prefix=prefix, initial=initial)
        self.told, self.detected, self.is_layer, self.questions = told, detected, is_layer, questions
        systems = {crs: f"{label} {crs}" for crs, label in crs_labels().items()}
        self._choose("crs", translatable("Coordinate system"), systems, detected.crs)
        self._choose(
            "axis_order",
            translatable("Axis order"),
            dict(_translated(options.AXIS_ORDER_LABELS)),
            detected.axis_order,
        )
        self.fields["other_crs"] = forms.CharField(
            label=_("Another coordinate system"),
            help_text=_("An EPSG code, if it is not in the list."),
            max_length=60,
            required=False,
        )
        if told.crs and told.crs not in systems:
            self.initial["other_crs"] = told.crs
        if len(detected.sheets) > 1:
            self._choose(
                "sheet",
                translatable("Sheet or layer"),
                {name: name for name in detected.sheets},
                detected.sheet,
            )
        if detected.encoding or "encoding" in questions:
            self._choose(
                "encoding", translatable("Character encoding", "hazard"), ENCODINGS, detected.encoding
            )
        if is_map:
            self._add_columns()
            self._add_values()
        else:
            self.fields["river_width_m"] = _river_width_field(required=False)

    def _choose(self, name: str, label: str, choices: Mapping[str, str], found: str = "") -> None:
        is_automatic = found and not self.initial.get(name)
        automatic = (
            str(Message("Automatic: %(found)s", found=choices.get(found, found)))
            if is_automatic
            else (_("Please choose") if name in self.questions else _("Detect automatically"))
        )
        self.fields[name] = forms.ChoiceField(
            label=_(label), choices=[("", automatic), *choices.items()], required=False
        )

    def _add_columns(self) -> None:
        positions = ["x", "y"] if self.detected.format == "table" else []
        quantities = [self.told.quantity] if self.is_layer else list(Quantity)
        if not self.detected.headings and not self.is_layer:
            labels = {name: _(QUANTITY_LABELS[Quantity(name)]) for name in options.MAIN_QUANTITIES}
            self._choose(
                "quantity",
                translatable("What the values are"),
                labels,
                next(iter(self.detected.quantities), ""),
            )
        for role in (*positions, *quantities) if self.detected.headings else ():
            choices = {heading: heading for heading in self.detected.headings if heading}
            if role not in positions:
                choices[options.NO_COLUMN] = _("Not in this file")
            self._choose(f"{role}_column", ROLE_LABELS[role], choices, self.detected.columns.get(role, ""))

    def _add_values(self) -> None:
        if self.told.quantity in ("", *options.MAIN_QUANTITIES):
            self._choose(
                "units",
                translatable("Unit of the depths"),
                dict(_translated(options.UNIT_LABELS)),
                self.detected.units,
            )
            self._add_ranks()
        if self.told.quantity == Quantity.ARRIVAL or Quantity.ARRIVAL in self.detected.columns:
            self._choose(
                "arrival_units",
                translatable("Unit of the arrival times"),
                dict(_translated(options.ARRIVAL_UNIT_LABELS)),
            )
        self.fields["negatives"] = forms.ChoiceField(
            label=_("Negative values"),
            help_text=_("−99, −999 and −9999 are always blank."),
            required=False,
            choices=[("", _("Ask me if there are any")), *_translated(options.NEGATIVE_LABELS)],
        )
        self.fields["blank_values"] = forms.CharField(
            label=_("Other values that mean blank"),
            help_text=_("Such as 9999, separated by spaces."),
            max_length=100,
            required=False,
        )
        if self.detected.format in ("table", "vector"):
            least, greatest = options.CELL_SIZE_RANGE_M
            self.fields["cell_size_m"] = forms.FloatField(
                label=_("Cell size (m)"),
                help_text=_("Only if it was not found, or is wrong."),
                min_value=least,
                max_value=greatest,
                required=False,
            )

    def _add_ranks(self) -> None:
        self.fields[RANKS] = forms.ChoiceField(
            label=_("Legend of the depth ranks"),
            help_text=_(
                "The same number means different depths in different maps. Compare with the legend that "
                "came with this one, or ask its publisher."
            ),
            required=False,
            choices=[
                ("", _("Please choose") if RANKS in self.questions else _("Ask me if there are any")),
                *((name, _(preset.label)) for name, preset in RANK_LEGENDS.items()),
                (_OWN_LEGEND, _("Another legend, entered below")),
                (NOT_RANKS, _(WORDINGS[Confirmation.METRES].statement)),
            ],
        )
        self.fields["rank_table"] = forms.CharField(
            label=_("Another legend"),
            help_text=_("One rank on each line, as in 2=0.3-1. Two columns can be pasted from Excel."),
            widget=forms.Textarea({"rows": 4}),
            max_length=2000,
            required=False,
        )
        if Confirmation.SHALLOW in (*self.questions, *self.told.confirmed):
            self.fields[Confirmation.SHALLOW] = forms.BooleanField(
                label=_(WORDINGS[Confirmation.SHALLOW].statement), required=False
            )

    def is_asked(self, name: str) -> bool:
        """Whether the field stands in the open, not among the folded settings."""
        about_ranks = RANKS in self.questions or bool(self.told.ranks)
        if name in self.errors or name == Confirmation.SHALLOW:
            return True
        if name == "units":  # beside a question about ranks, "metres" would look like its answer
            return not (self.is_layer or about_ranks) or bool({name, Confirmation.SHALLOW} & self.questions)
        if name == "river_width_m":
            return name in self.questions or self.told.river_width_m is not None
        if name in (RANKS, "rank_table"):
            return about_ranks
        return ("columns" if name.endswith("_column") else name) in self.questions

    @property
    def asked_fields(self) -> list[forms.BoundField]:
        return [field for field in self if self.is_asked(field.name)]

    @property
    def other_fields(self) -> list[forms.BoundField]:
        return [field for field in self if not self.is_asked(field.name)]

    def clean_other_crs(self) -> str:
        try:
            return parse_crs(self.cleaned_data["other_crs"]) if self.cleaned_data["other_crs"] else ""
        except InputError as refusal:
            raise forms.ValidationError(str(refusal.problems[0].message)) from None

    def clean_blank_values(self) -> tuple[float, ...]:
        words = normalise(self.cleaned_data["blank_values"]).replace(",", " ").replace("、", " ").split()
        try:
            return tuple(value for word in words if (value := parse_number(word)) is not None)
        except UnreadableError:
            raise forms.ValidationError(_("Enter numbers, separated by spaces.")) from None

    def clean_rank_table(self) -> str:
        table, chosen = self.cleaned_data["rank_table"].replace("\r", ""), self.cleaned_data.get(RANKS)
        if chosen not in ("", _OWN_LEGEND):
            if table and table != self.told.ranks:
                raise forms.ValidationError(_("Choose “Another legend” above, or empty this box."))
            return ""
        if chosen and not table:
            raise forms.ValidationError(_("Enter the legend."))
        try:
            return str(table) if table and parse_rank_legend(table) else ""
        except InputError as refusal:
            raise forms.ValidationError(str(refusal.problems[0].message)) from None

    def answers(self) -> HazardOptions:
        given = dict(self.cleaned_data)
        columns = {role: name for role in options.COLUMN_ROLES if (name := given.pop(f"{role}_column", ""))}
        given["crs"] = given.pop("other_crs") or given["crs"]
        if table := given.pop("rank_table", ""):
            given[RANKS] = table
        given["confirmed"] = (Confirmation.SHALLOW.value,) if given.pop(Confirmation.SHALLOW, False) else ()
        return replace(self.told, **given, columns=columns)
