from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from buildings.readers.options import AXIS_ORDERS
from core import i18n
from frontend.forms.building_import import coordinate_systems


class OutlineUploadForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("PLATEAU or a layer of outlines"),
        help_text=gettext_lazy(
            "For PLATEAU, zip the folders udx/bldg and codelists of the CityGML edition, as they lie. One "
            ".gml file, GeoJSON, a GeoPackage or a zipped Shapefile also works. Up to 2 GB."
        ),
    )
    crs = forms.ChoiceField(label=gettext_lazy("Coordinate system of the positions"), required=False)
    axis_order = forms.ChoiceField(label=gettext_lazy("Order of the axes"), required=False)

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        orders = {order: i18n.gettext(label) for order, label in AXIS_ORDERS.items()}
        for name, offered in (("crs", coordinate_systems()), ("axis_order", orders)):
            choices = [("", gettext("Detect automatically")), *offered.items()]
            self.fields[name].choices = choices  # type: ignore[attr-defined]


class DecisionForm(forms.Form):
    """The page draws its own controls, around the map."""

    version = forms.IntegerField()
    outline = forms.IntegerField(required=False)
