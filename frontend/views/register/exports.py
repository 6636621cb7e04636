"""The register as files, from the list's export menu."""

from django.http import FileResponse, Http404, HttpRequest

from assessments.exports.formats import FORMATS
from core.access import Capability, requires, user_of
from core.errors import InputError
from core.files import attachment
from core.i18n import Message, translatable
from frontend.forms.register import RegisterFilters
from frontend.layout.extensions import RegisterLink
from register.exports import national_standard
from register.exports.files import export_register

LABELS = {
    "xlsx": translatable("Excel workbook", "export"),
    "csv": translatable("CSV", "export"),
    "geojson": translatable("GeoJSON, for a GIS", "export"),
    "gpkg": translatable("GeoPackage, for a GIS", "export"),
}
STANDARD_LABEL = translatable("All designated buildings (national standard CSV)")


@requires(Capability.READ)
def building_export(request: HttpRequest, suffix: str) -> FileResponse:
    if suffix not in FORMATS:
        raise Http404
    filters = RegisterFilters(request.GET)
    if not filters.filter.is_valid():  # an empty file would pass for an empty register
        names = ", ".join(filters.filter.errors)
        raise InputError(Message("These filters could not be read: %(names)s.", names=names))
    return attachment(*export_register(user_of(request), filters.rows(), suffix))


@requires(Capability.READ)
def designated_export(request: HttpRequest, suffix: str) -> FileResponse:
    if suffix not in national_standard.SUFFIXES:
        raise Http404
    return attachment(*national_standard.export_designated(user_of(request), suffix))


register_links = [
    RegisterLink(label, "building-export", Capability.READ, order, url_args=(suffix,))
    for order, (suffix, label) in enumerate(LABELS.items(), 10)
]
register_links.append(
    RegisterLink(STANDARD_LABEL, "designated-export", Capability.READ, 20, url_args=("csv",))
)
