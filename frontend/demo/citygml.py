"""Synthetic buildings written as PLATEAU writes them."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

import shapely

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic data: these buildings are invented. -->
<core:CityModel xmlns:core="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
  xmlns:bldg="http://www.opengis.net/citygml/building/2.0" xmlns:uro="https://www.geospatial.jp/iur/uro/3.1"
  xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:boundedBy><gml:Envelope srsName="http://www.opengis.net/def/crs/EPSG/0/6697"/></gml:boundedBy>
"""


def surface(outline: shapely.Polygon, tag: str = "lod0RoofEdge") -> str:
    corners = " ".join(f"{north:.9f} {east:.9f} 0" for east, north in outline.exterior.coords)
    return (
        f"<bldg:{tag}><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>\n"
        f"    <gml:posList>{corners}</gml:posList>\n"
        "  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface>"
        f"</bldg:{tag}>"
    )


def building(
    key: str,
    outline: shapely.Polygon | None,
    *,
    name: str = "",
    storeys: int = 9999,
    height_m: float = -9999,
    year: int = 1,
    use: int = 461,
    structure: int = 611,
    more: str = "",
) -> str:
    """The defaults are PLATEAU's ways of saying unknown. `more` is further XML."""
    lines = [
        f"<gml:name>{escape(name)}</gml:name>" if name else "",
        f"<bldg:usage>{use}</bldg:usage><bldg:yearOfConstruction>{year:04}</bldg:yearOfConstruction>",
        f'<bldg:measuredHeight uom="m">{height_m:g}</bldg:measuredHeight>',
        f"<bldg:storeysAboveGround>{storeys}</bldg:storeysAboveGround>",
        surface(outline) if outline else "",
        "<uro:buildingDetailAttribute><uro:BuildingDetailAttribute>",
        f"  <uro:buildingStructureType>{structure}</uro:buildingStructureType>",
        "</uro:BuildingDetailAttribute></uro:buildingDetailAttribute>",
        more,
    ]
    body = "".join(f"  {line}\n" for line in lines if line)
    element = f'<bldg:Building gml:id="{key}">\n{body}</bldg:Building>'
    return f"<core:cityObjectMember>{element}</core:cityObjectMember>\n"


def city_model(buildings: Iterable[str]) -> str:
    return f"{_HEAD}{''.join(buildings)}</core:CityModel>\n"
