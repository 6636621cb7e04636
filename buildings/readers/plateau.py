"""The buildings of PLATEAU's CityGML, one after another."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from buildings.fields import FIELDS
from buildings.readers.choices import BROAD_USES, PLATEAU_STRUCTURES
from buildings.readers.inference import use_by_name
from buildings.readers.plateau_depths import Decode, read_inundation, worst_of
from buildings.readers.plateau_package import Package, no_buildings, open_package
from buildings.readers.plateau_xml import Element, children_of_root, local_name
from core.errors import InputError, Problem
from core.i18n import Message
from core.uploads import limits

# Other codes stay unknown, and those of BROAD_USES become a question.
_USE_CODES = {
    "401": "office",
    "403": "hotel",
    "431": "warehouse",
    "441": "factory",
}
_USE_CODES |= dict.fromkeys(("411", "412", "413", "414", "415"), "housing")

_NUMBERS = {
    "storeys": "{*}storeysAboveGround",
    "basement_storeys": "{*}storeysBelowGround",
    "height_m": "{*}measuredHeight",
    "completion_year": "{*}yearOfConstruction",
}
_CODES = {
    "use": ("{*}usage", _USE_CODES),
    "structure": ("{*}buildingDetailAttribute/*/{*}buildingStructureType", PLATEAU_STRUCTURES),
}
_TSUNAMI = ("{*}TsunamiRiskAttribute", "{*}BuildingTsunamiRiskAttribute")
_LATITUDE_FIRST = re.compile(r"\D(6697|6668|6667|4612|4326|4979)$")
_GML_ID = "{http://www.opengis.net/gml}id"
_HREF = "{http://www.w3.org/1999/xlink}href"


@dataclass(frozen=True)
class Found:
    """A building of any outline layer."""

    geometry: shapely.Geometry | None  # longitude and latitude
    values: dict[str, Any]  # only what is known, by field
    unread: dict[str, str]


def read_plateau(
    path: Path, name: str, progress: Callable[[int, int], None] = lambda _done, _total: None
) -> Iterator[Found]:
    """`progress` is told the bytes read and their total."""
    count = done_bytes = 0
    with open_package(path, name) as package:
        total_bytes = sum(package.sizes[file] for file in package.building_files)
        for file in package.building_files:
            for found, position in _buildings_in(package, file):
                count += 1
                limits.check_count(count, limits.MAX_FEATURES, Message("rows"), name)
                progress(done_bytes + position, total_bytes)
                yield found
            done_bytes += package.sizes[file]
    if not count:
        raise no_buildings(name)


def unread_depths(count: int) -> Message:
    return Message(
        "Buildings whose tsunami depth could not be read: %(count)s. They count as inundated to an unknown "
        "depth. A city's own ranks need its folder codelists: zip it together with udx/bldg.",
        count=count,
    )


def broad_uses(count: int) -> Message:
    return Message(
        "Buildings in a category of use that includes gyms and halls: %(count)s. They cannot pass until "
        "their own use is stated.",
        count=count,
    )


def _buildings_in(package: Package, file: str) -> Iterator[tuple[Found, int]]:
    def decode(coded: Element) -> str | None:
        return package.decode(file, coded.get("codeSpace", ""), (coded.text or "").strip())

    with package.open(file) as stream:
        for member in children_of_root(stream, "CityModel", file):
            _check_system(member.find("{*}Envelope"), file)
            for building in member.iterfind("{*}Building"):
                yield _building(building, decode, file), stream.tell()


def _check_system(element: Element | None, file: str) -> None:
    system = "" if element is None else element.get("srsName", "")
    if system and not _LATITUDE_FIRST.search(system):
        message = Message(
            "The CityGML is in %(crs)s. Use PLATEAU's edition in latitude and longitude (EPSG:6697).",
            crs=system[-60:],
        )
        raise InputError(Problem(message, file=file, code="format"))


def _building(building: Element, decode: Decode, file: str) -> Found:
    parts = [building, *building.iter("{*}BuildingPart")]
    outlines = [_footprint(part, building, file) for part in parts]
    shapes = [outline for outline in outlines if outline is not None]
    own = _facts(building)
    # A parent with no outline of its own is only a wrapper, whose facts its parts inherit.
    blocks = [own | _facts(part) for part in parts[1:]]
    facts = _least_favourable(blocks + ([own] if outlines[0] is not None or not blocks else []))
    depths, unread = worst_of([read_inundation(one, decode) for one in building.iter(*_TSUNAMI)])
    geometry = shapes[0] if len(shapes) == 1 else _joined(shapes)
    codes = {(usage.text or "").strip() for part in parts for usage in part.iterfind("{*}usage")}
    if broad := min(codes & BROAD_USES.keys(), default=""):
        unread["use"] = f"{broad} {BROAD_USES[broad]}"
    return with_named_use(Found(geometry, _identity(building, decode) | facts | depths, unread))


def with_named_use(found: Found) -> Found:
    """A name such as 市民会館 says more than a survey's category, even than 401, an office."""
    use = use_by_name(found.values.get("name", ""))
    if not use or (use == "car_park" and "use" in found.values):
        return found
    unread = {name: text for name, text in found.unread.items() if name != "use"}
    return Found(found.geometry, found.values | {"use": use}, unread)


def _identity(building: Element, decode: Decode) -> dict[str, str]:
    numbers = (
        (building.findtext(f"{{*}}buildingIDAttribute/*/{{*}}{name}") or "").strip()
        for name in ("buildingID", "branchID")
    )
    name = building.find("{*}name")
    texts = {
        "external_id": "-".join(filter(None, numbers)) or building.get(_GML_ID),
        "name": None if name is None else decode(name) if name.get("codeSpace") else name.text,
        "address": "".join(
            (part.text or "").strip() for part in building.iterfind("{*}address//{*}LocalityName")
        ),
    }
    return {key: text.strip()[: FIELDS[key].max_length] for key, text in texts.items() if text}


def _facts(part: Element) -> dict[str, Any]:
    """PLATEAU's unknowns (9999, -9999 and 0001) all lie outside the fields' limits."""
    facts: dict[str, Any] = {}
    for name, tag in _NUMBERS.items():
        element, spec = part.find(tag), FIELDS[name]
        if element is None or element.get("uom", "m") != "m" or not spec.limits:
            continue
        try:
            number = (int if spec.type == "integer" else float)(element.text or "")
        except ValueError:
            continue
        if spec.limits[0] <= number <= spec.limits[1]:
            facts[name] = number
    for name, (tag, codes) in _CODES.items():
        meanings = {codes.get((element.text or "").strip()) for element in part.iterfind(tag)}
        if len(meanings) == 1 and None not in meanings:
            facts[name] = meanings.pop()
    return facts


def _least_favourable(blocks: list[dict[str, Any]]) -> dict[str, Any]:
    """The lowest and oldest of the blocks, the deepest basement, and only a use or structure they share."""
    facts = {}
    for name in blocks[0]:
        values = {block.get(name) for block in blocks}
        if None not in values and (name in _NUMBERS or len(values) == 1):
            facts[name] = min(values)  # type: ignore[type-var]
    if basements := max(block.get("basement_storeys", 0) for block in blocks):
        facts["basement_storeys"] = basements
    return facts


def _footprint(part: Element, building: Element, file: str) -> shapely.Geometry | None:
    for tag in ("{*}lod0FootPrint", "{*}lod0RoofEdge"):
        if (holder := part.find(tag)) is None:
            continue
        _check_system(holder.find("*"), file)
        try:
            polygons = [_polygon(element) for element in _polygons_under(holder, building)]
        except (ValueError, shapely.errors.ShapelyError):
            continue  # half an outline would give a wrong short side
        if polygons:
            return polygons[0] if len(polygons) == 1 else _joined(polygons)
    return None


def _polygons_under(holder: Element, building: Element) -> Iterator[Element]:
    links = {link for element in holder.iter() if (link := element.get(_HREF))}
    yield from holder.iter("{*}Polygon")
    if links:
        by_link = {f"#{polygon.get(_GML_ID)}": polygon for polygon in building.iter("{*}Polygon")}
        if not links <= by_link.keys():
            raise ValueError("a link leads outside the building")
        yield from (by_link[link] for link in sorted(links))


def _polygon(polygon: Element) -> shapely.Polygon:
    rings = []
    for ring in polygon.iterfind("*/{*}LinearRing"):
        holders = [*ring, *ring.iterancestors()]
        dimensions = int(next(filter(None, (holder.get("srsDimension") for holder in holders)), 3))
        text = " ".join(part.text or "" for part in ring if local_name(part) in ("posList", "pos"))
        numbers = np.array(text.split(), dtype=np.float64)
        if dimensions not in (2, 3) or len(numbers) < 4 * dimensions or not np.isfinite(numbers).all():
            raise ValueError("not a ring")
        points = numbers.reshape(-1, dimensions)[:, 1::-1]
        if np.abs(points).max() > 180:
            raise ValueError("not degrees")
        rings.append(points)
    if not rings:
        raise ValueError("no ring")
    return shapely.Polygon(rings[0], rings[1:])


def _joined(shapes: list[Any]) -> shapely.Geometry | None:
    if not shapes:
        return None
    return shapely.union_all(shapely.make_valid(shapes, method="structure", keep_collapsed=False))
