"""The forms of the list import wizard."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy, pgettext_lazy

from buildings.fields import FIELDS
from buildings.models import ListImport
from buildings.readers.options import AXIS_ORDERS, ROLES, SHALLOW, ListOptions, role_label
from core.errors import InputError
from core.geofiles.crs import LONLAT, PLANE_ZONES, TOKYO_DATUM
from core.i18n import gettext as translated
from core.japanese.ranks import NOT_RANKS, RANK_LEGENDS, RANKS, parse_rank_legend
from core.tables.encoding import ENCODINGS

_UNIT_CHOICES = {"m": ("m", "cm", "mm", "km"), "m/s": ("m/s", "cm/s")}
_OFFERED_ENCODINGS = ("utf-8-sig", "cp932", "euc_jp", "utf-16")
_NEEDED_TO_JUDGE = ("structure", "storeys", "short_side_m", "refuge_floor")
_LAST_EXCEL_ROW = 1_048_576
_OWN_LEGEND = "own"
_SWITCHES = ("all_rows", "confirm_shallow", "skip_hidden", "open_ground_by_name")


def coordinate_systems() -> dict[str, str]:
    return {
        LONLAT: gettext("Latitude and longitude (JGD2011, JGD2024, WGS 84)"),
        TOKYO_DATUM: gettext("Latitude and longitude (old Tokyo datum)"),
    } | {
        crs: gettext("Plane rectangular zone %(zone)s (%(crs)s)") % {"zone": z, "crs": crs}
        for z, crs in PLANE_ZONES.items()
    }


class UploadForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Building list"),
        help_text=gettext_lazy(
            "Excel (.xlsx, .xls), CSV, TSV, GeoJSON, GeoPackage, or a Shapefile in a zip."
        ),
    )


class VersionForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)


class CommitForm(VersionForm):
    as_designated = forms.BooleanField(
        required=False,
        label=gettext_lazy("These buildings are already designated"),
        help_text=gettext_lazy(
            "Tick this if the file is the city's present list of designated buildings. They are still "
            "judged like any other. Reverting the import does not revoke the designations."
        ),
    )


class LayoutForm(VersionForm):
    """How the file is read: a few settings, and a meaning for each of its columns."""

    encoding = forms.ChoiceField(label=gettext_lazy("Encoding"), required=False)
    sheet = forms.ChoiceField(label=gettext_lazy("Sheet or layer"), required=False)
    header_row = forms.IntegerField(
        label=gettext_lazy("Row of the headings"),
        help_text=gettext_lazy("0 if there are no headings."),
        required=False,
        min_value=0,
        max_value=_LAST_EXCEL_ROW,
    )
    crs = forms.ChoiceField(label=gettext_lazy("Coordinate system of the positions"), required=False)
    axis_order = forms.ChoiceField(label=gettext_lazy("Directions of X and Y"), required=False)
    all_rows = forms.BooleanField(
        label=gettext_lazy("Also import the rows that are not marked for tsunami"), required=False
    )
    ranks = forms.ChoiceField(
        label=gettext_lazy("Legend of the depth ranks"),
        help_text=gettext_lazy(
            "Choose the one that matches the legend of the map that the ranks came from. Each rank is judged "
            "at the deep end of its class."
        ),
        required=False,
    )
    own_legend = forms.CharField(
        label=gettext_lazy("Your own legend"),
        help_text=gettext_lazy("One rank on each line, such as 1=0-0.3, 2=0.3-1 and 3=1m+."),
        widget=forms.Textarea({"rows": 4}),
        required=False,
        max_length=2000,
    )
    confirm_shallow = forms.BooleanField(
        label=gettext_lazy("The unit is right, and the values really are this small"), required=False
    )
    skip_hidden = forms.BooleanField(
        label=gettext_lazy("Leave out the rows and columns that are hidden in Excel"), required=False
    )
    open_ground_by_name = forms.BooleanField(
        label=gettext_lazy("The sites named like a park or high ground are open ground, not buildings"),
        help_text=gettext_lazy(
            "Dry open ground needs no structural check. Look through the names first: flats are named after "
            "parks too."
        ),
        required=False,
    )
    remember = forms.BooleanField(
        label=gettext_lazy("Use my corrections again for files with the same headings"), required=False
    )

    def __init__(self, upload: ListImport, data: Any = None) -> None:
        self.options = ListOptions.from_json(upload.options)
        self.detected: dict[str, Any] = upload.layout.get("detected", {})
        self.file_columns: list[dict[str, Any]] = upload.layout.get("columns", [])
        self.questions = upload.questions
        self.roles: dict[str, str] = self.detected.get("columns", {})
        found = {name: self.detected.get(name) for name in ("encoding", "sheet", "header_row")}
        chosen = {name: value for name, value in upload.options.items() if value not in ("", None)}
        if self.options.ranks not in ("", NOT_RANKS, *RANK_LEGENDS):
            chosen |= {"ranks": _OWN_LEGEND, "own_legend": self.options.ranks}
        super().__init__(data, initial=found | chosen | {"version": upload.version, "remember": True})
        self._offer_settings()
        self._offer_columns()

    def _offer_settings(self) -> None:
        automatic = [("", gettext("Detect automatically"))]
        encodings = dict.fromkeys((*_OFFERED_ENCODINGS, self.initial["encoding"] or "cp932"))
        systems = coordinate_systems()
        if self.options.crs:
            systems.setdefault(self.options.crs, self.options.crs)
        choices = {
            "encoding": automatic + [(codec, ENCODINGS.get(codec, codec)) for codec in encodings],
            "sheet": [(name, name) for name in self.detected.get("sheets", ())] or automatic,
            "crs": automatic + list(systems.items()),
            "axis_order": automatic + [(order, translated(label)) for order, label in AXIS_ORDERS.items()],
            "ranks": [
                ("", gettext("Not chosen")),
                *((name, translated(preset.label)) for name, preset in RANK_LEGENDS.items()),
                (_OWN_LEGEND, gettext("Another legend, typed below")),
                (NOT_RANKS, gettext("They are not ranks, but depths")),
            ],
        }
        for name, offered in choices.items():
            self.fields[name].choices = offered  # type: ignore[attr-defined]
        asked = {question.code for question in self.questions}
        is_in_degrees = self.detected.get("crs") in ("", None, LONLAT) and not self.options.crs
        unneeded = {
            "encoding": self.detected.get("format") == "workbook"
            or not (self.detected or "encoding" in asked),
            "sheet": len(self.detected.get("sheets", ())) < 2 and "sheet" not in asked,
            "header_row": self.detected.get("format") == "layer"
            or not (self.detected or self.options.header_row),
            "crs": not self.detected,
            "axis_order": is_in_degrees and not asked & {"crs", "axis_order"},
            "all_rows": "for_tsunami" not in self.roles,
        }
        offered_for = asked | set(self.detected.get("offers", ()))
        for name in (RANKS, SHALLOW, "skip_hidden", "open_ground_by_name"):  # each is its option's name
            unneeded[name] = name not in offered_for and not getattr(self.options, name)
        unneeded["own_legend"] = unneeded[RANKS]
        for name in (name for name, is_unneeded in unneeded.items() if is_unneeded):
            del self.fields[name]

    def _offer_columns(self) -> None:
        meanings = [("", gettext("(not imported)")), *((role, role_label(role)) for role in ROLES)]
        role_of = {heading: role for role, heading in self.roles.items()}
        for index, column in enumerate(self.file_columns):
            role = role_of.get(column["heading"], "")
            self.fields[f"column_{index}"] = forms.ChoiceField(
                label=column["heading"], choices=meanings, required=False, initial=role
            )
            if units := role in FIELDS and _UNIT_CHOICES.get(FIELDS[role].unit):
                unit = self.detected["units"].get(role, units[0])
                self.fields[f"unit_{role}"] = forms.ChoiceField(
                    label=pgettext_lazy("import", "Unit"),
                    choices=[(one, one) for one in dict.fromkeys((*units, unit))],
                    required=False,
                    initial=unit,
                )

    def settings(self) -> list[forms.BoundField]:
        return [
            self[name]
            for name in ("encoding", "sheet", "header_row", "crs", "axis_order")
            if name in self.fields
        ]

    def answers(self) -> list[forms.BoundField]:
        """What only some files ask."""
        return [self[name] for name in ("ranks", "own_legend", *_SWITCHES[1:]) if name in self.fields]

    def absent_labels(self) -> list[str]:
        return [role_label(role) for role in _NEEDED_TO_JUDGE if role not in self.roles]

    def columns(self) -> list[dict[str, Any]]:
        rows = []
        for index, column in enumerate(self.file_columns):
            meaning = self[f"column_{index}"]
            unit = self[f"unit_{meaning.initial}"] if f"unit_{meaning.initial}" in self.fields else None
            is_guess = meaning.initial in self.detected["guessed"]
            rows.append(column | {"meaning": meaning, "unit": unit, "is_guess": is_guess})
        return rows

    @property
    def changes_the_table(self) -> bool:
        """Whether the columns will be others, so that the person has to see them again."""
        return bool({"encoding", "sheet", "header_row"} & set(self.changed_data)) or not self.file_columns

    def clean(self) -> None:
        self.chosen: dict[str, str] = {}
        for index, column in enumerate(self.file_columns):
            role = self.cleaned_data.get(f"column_{index}")
            if role and self.chosen.setdefault(role, column["heading"]) != column["heading"]:
                message = gettext("“%(heading)s” is already the column for this. Choose only one.")
                self.add_error(f"column_{index}", message % {"heading": self.chosen[role]})

    def clean_own_legend(self) -> str:
        """A typed legend counts even if its choice was left unmade."""
        typed, choice = self.cleaned_data["own_legend"], self.cleaned_data.get("ranks")
        if choice == _OWN_LEGEND or (typed and not choice):
            try:
                parse_rank_legend(typed)
            except InputError as error:
                raise forms.ValidationError(str(error)) from None
            self.cleaned_data["ranks"] = typed
        return str(typed)

    def to_options(self) -> ListOptions:
        """Only what the person changed is fixed. The rest is still detected, in next year's file too."""
        settings = ("encoding", "sheet", "header_row", "crs", "axis_order", *_SWITCHES)
        changed = {name: self.cleaned_data[name] for name in settings if name in self.changed_data}
        if "ranks" in self.fields:
            changed["ranks"] = self.cleaned_data["ranks"]
        if self.changes_the_table:
            afresh: dict[str, Any] = {"header_row": None} if "sheet" in changed else {}
            return replace(self.options, columns={}, units={}, **afresh | changed)
        columns = dict(self.options.columns)
        if self.chosen != self.roles or any(question.code == "columns" for question in self.questions):
            columns = dict.fromkeys(ROLES, "") | self.chosen
        kept = [role for role, heading in self.chosen.items() if self.roles.get(role) == heading]
        units = {role: unit for role, unit in self.options.units.items() if role in kept}
        units |= {
            role: self.cleaned_data[f"unit_{role}"] for role in kept if f"unit_{role}" in self.changed_data
        }
        return replace(self.options, columns=columns, units={r: u for r, u in units.items() if u}, **changed)
