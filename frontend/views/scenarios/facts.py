"""What the pages say about a hazard map, before it is imported and after."""

from typing import Any

from core.display.numbers import show_number
from core.i18n import gettext as _
from core.i18n import translatable
from core.japanese.ranks import NOT_RANKS
from core.tables.encoding import ENCODINGS
from frontend.forms.scenarios import crs_labels
from hazard.drawing.classes import DEPTH_CLASSES
from hazard.layers.confirmations import WORDINGS, Confirmation
from hazard.layers.hazard_map import Detected
from hazard.layers.options import AXIS_ORDER_LABELS, UNIT_LABELS
from hazard.layers.quantities import QUANTITY_LABELS, Quantity
from hazard.readers.headings import ROLE_LABELS
from hazard.readers.side_files import AUX_XML

_SHOWN_ONLY_IF_PRESENT = ("dry", "unreadable")


def histogram(summary: dict[str, Any]) -> list[dict[str, Any]]:
    hectares = summary["hectares"]
    largest = max(hectares.values()) or 1
    return [
        {
            "label": _(depth.label),
            "colour": depth.colour,
            "hectares": hectares[depth.code],
            "width": f"{100 * hectares[depth.code] / largest:.1f}%",
        }
        for depth in DEPTH_CLASSES
        if hectares[depth.code] or depth.code not in _SHOWN_ONLY_IF_PRESENT
    ]


def quantities_of(names: list[str]) -> str:
    return " / ".join(_(QUANTITY_LABELS[Quantity(name)]) for name in names)


def _legend(ranks: str) -> str:
    return _(WORDINGS[Confirmation.METRES].statement) if ranks == NOT_RANKS else ranks


def zeros_may_be_blank(summary: dict[str, Any], found: Detected) -> bool:
    """A raster that was uploaded without its .aux.xml may have lost the mark of its blanks."""
    is_alone = (
        found.format == "geotiff" and found.no_data == "" and not {AUX_XML, ".msk"} & {*found.side_files}
    )
    return is_alone and summary["hectares"]["dry"] > 0


def reading_facts(found: Detected) -> list[tuple[str, str]]:
    systems = crs_labels()

    def system(crs: str) -> str:
        return f"{systems.get(crs, '')} {crs}".strip()

    facts = [
        (_("Values in the file"), quantities_of(found.quantities)),
        (_("Sheet or layer"), found.sheet),
        (
            _("Columns used"),
            " / ".join(
                f"{_(ROLE_LABELS[role])} = {found.columns[role]}"
                for role in ROLE_LABELS
                if role in found.columns
            ),
        ),
        (_("Coordinate system"), system(found.crs)),
        (_("Axis order"), _(AXIS_ORDER_LABELS.get(found.axis_order, ""))),
        (_("Cell size (m)"), " × ".join(show_number(size, 1) for size in found.cell_size_m)),
        (_("The mesh is regular in"), system(found.grid_crs) if found.grid_crs != found.crs else ""),
        (_("Unit of the depths"), _(UNIT_LABELS.get(found.units, found.units))),
        (_("Legend of the depth ranks"), _legend(found.ranks)),
        (
            _("Value that marks no data"),
            "" if found.no_data is None else found.no_data or _("None is declared"),
        ),
        (_("Files read with it"), " / ".join(found.side_files)),
        (_(translatable("Character encoding", "hazard")), ENCODINGS.get(found.encoding, "")),
        (_("Rows, cells or shapes"), show_number(found.records, 0) if found.records else ""),
    ]
    return [(label, value) for label, value in facts if value]
