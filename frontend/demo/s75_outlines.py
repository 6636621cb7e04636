"""The town as PLATEAU would have it. The matches are left for the visitor to confirm."""

import random
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from assessments.services.candidates import start_search
from buildings.services.outline_layers import start_import
from frontend.demo import citygml, town
from frontend.demo.context import Demo

_HOUSE_LOTS = 260
_RC, _TIMBER, _UNKNOWN, _HOUSE, _FLATS, _OFFICE = 603, 601, 611, 411, 412, 401


def _listed(draw: random.Random) -> Iterator[dict[str, Any]]:
    for lot, site in town.sites():
        if site["施設種別"] != "建物":
            continue
        storeys = site["階数"]
        yield {"outline": site["outline"], "storeys": storeys, "height_m": site["高さ(m)"] or storeys * 3.2}
        if not site["outlined"] and draw.random() < 0.4:  # a second block, which makes the match a choice
            annex = replace(lot, north_m=lot.north_m + 24).outline(26, 8)
            yield {"outline": annex, "storeys": storeys, "height_m": round(storeys * 3.1, 1)}


def _unlisted(draw: random.Random) -> Iterator[dict[str, Any]]:
    for lot in town.lots()[1][:_HOUSE_LOTS]:
        if draw.random() < 0.2:
            storeys = draw.randint(3, 11)
            yield {
                "outline": lot.outline(draw.uniform(28, 48), draw.uniform(10, 22)),
                "storeys": storeys,
                "height_m": round(storeys * 3.1, 1),
                "year": draw.randint(1972, 2020),
                "use": draw.choice((_FLATS, _FLATS, _OFFICE)),
                "structure": _RC if draw.random() < 0.75 else _UNKNOWN,
            }
            continue
        for east_m in (-17, 0, 17):
            house = replace(lot, east_m=lot.east_m + east_m).outline(draw.uniform(8, 12), 7)
            yield {"outline": house, "storeys": 2, "height_m": 7.2, "use": _HOUSE, "structure": _TIMBER}


def import_outlines(demo: Demo) -> None:
    draw = random.Random(town.SEED)
    buildings = enumerate([*_listed(draw), *_unlisted(draw)], 1)
    text = citygml.city_model(citygml.building(f"demo-bldg-{number}", **facts) for number, facts in buildings)
    (path := demo.directory / "3D都市モデル（架空）_bldg.gml").write_text(text, encoding="utf-8")
    start_import(demo.official, path)


def find_candidates(demo: Demo) -> None:
    start_search(demo.official)


demo_steps = [import_outlines, find_candidates]
