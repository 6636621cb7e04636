"""Which column holds what."""

from __future__ import annotations

import re
from collections.abc import Sequence

from core.geofiles.axes import EAST_NORTH, NORTH_EAST
from core.i18n import Message, translatable
from core.japanese import normalise
from core.japanese.ranks import is_rank_heading
from hazard.layers.options import COLUMN_ROLES, NO_COLUMN
from hazard.layers.quantities import QUANTITY_LABELS, Quantity
from hazard.readers.source import Source

ROLE_LABELS: dict[str, str] = {
    "x": translatable("X or longitude"),
    "y": translatable("Y or latitude"),
    **{quantity.value: label for quantity, label in QUANTITY_LABELS.items()},
}

_UNIT = re.compile(
    r"(?:[(\[【<_ ]\s*|(?<=[^\x00-\x7f]))(cm/s|m/s|m_s|m/秒|mm|cm|m|sec|s|秒|min|分)\s*[)\]】>]?$"
)
_DECORATION = re.compile(r"[(\[【].*?[)\]】]|[\s_\-.#・]")
_ELEVATION = re.compile(r"標高|t\.p|\btp\b|elev")
_NOT_GREATEST = re.compile("下限|最小|平均|(?<![a-z])(min|lower|mean|avg)(?![a-z])")
_WHEN = "到達|到着|開始時|時間|時刻|arriv|time"

# For each role: the exact names, then what may be found within a longer one.
_NAMES = {
    "longitude": ("経度|東経|lon|lng|long|longitude|keido", "経度|longitude"),
    "latitude": ("緯度|北緯|lat|latitude|ido", "緯度|latitude"),
    "x": ("x|座標x|x座標|xcoord|pointx|centerx|east|easting|東|東西", "x座標|座標x"),
    "y": ("y|座標y|y座標|ycoord|pointy|centery|north|northing|北|南北", "y座標|座標y"),
    Quantity.DEPTH: (
        "(最大|想定|津波)*(浸水深さ?|水深)(公表値)?|深さ|(max|inundation)?depth|h|hm|hmax|maxh|maxsin|s[hi]+nsui|a40003",
        "浸水深|depth",
    ),
    Quantity.WATER_LEVEL: ("(最大|津波)*基準水位|(reference)?waterlevel|kijun(suii)?", "基準水位|waterlevel"),
    Quantity.VELOCITY: ("(最大)?流速|(max)?velocity|speed|v|vmax|maxv|vel", "流速|velocity"),
    Quantity.ARRIVAL: ("(津波)?到達時間|浸水開始時間|arrival(time)?", "到達時|到着時|浸水開始|arrival"),
}
_UNNAMED_VALUE = re.compile(r"z|value|val|値|\d+")


def unit_of(heading: str) -> str:
    match = _UNIT.search(normalise(heading))
    return match[1] if match else ""


def names_a_rank(heading: str) -> bool:
    return is_rank_heading(heading)


def _bare(heading: str) -> str:
    return _DECORATION.sub("", _UNIT.sub("", normalise(heading)))


def _matches(headings: Sequence[str], role: str) -> list[int]:
    """The best of: exact names, longer names, and names of ranks."""
    exact, partial = _NAMES[role]
    tiers: dict[int, list[int]] = {}
    for place, heading in enumerate(headings):
        bare, whole = _bare(heading), normalise(heading)
        if role in (Quantity.DEPTH, Quantity.WATER_LEVEL) and (
            _ELEVATION.search(whole) or _NOT_GREATEST.search(whole) or re.search(_WHEN, bare)
        ):
            continue
        if re.fullmatch(exact, bare) or re.search(partial, bare):
            tier = 2 if names_a_rank(heading) else 0 if re.fullmatch(exact, bare) else 1
            tiers.setdefault(tier, []).append(place)
    return tiers[min(tiers)] if tiers else []


def quantity_named(heading: str) -> Quantity | None:
    return next((quantity for quantity in Quantity if _matches([heading], quantity)), None)


def known_headings(cells: Sequence[str], source: Source) -> int:
    """How much a row looks like the header."""
    told = {normalise(heading) for heading in source.options.columns.values() if not heading.isdecimal()}
    named = {place for role in _NAMES for place in _matches(cells, role)}
    return len(named | {place for place, cell in enumerate(cells) if normalise(cell) in told})


def stated_axis_order(x_heading: str) -> str:
    """The order, where the heading of X says which way it points."""
    heading = normalise(x_heading)
    if re.search("東|east", heading):
        return EAST_NORTH
    return NORTH_EAST if re.search("北|north", heading) else ""


def find_columns(headings: Sequence[str], source: Source, *, with_position: bool) -> dict[str, int]:
    """Each role's place among the headings. What the user said comes first."""
    source.detected.headings = list(headings)
    told = source.options.columns
    columns = {role: _place(headings, role, name, source) for role, name in told.items() if name != NO_COLUMN}
    free = ["" if place in columns.values() else heading for place, heading in enumerate(headings)]
    if with_position:
        columns = _position_columns(free) | columns
    else:
        columns = {role: place for role, place in columns.items() if role not in ("x", "y")}
    _remember(columns, headings, source)
    wanted = [Quantity(source.options.quantity)] if source.options.quantity else list(Quantity)
    for quantity in wanted:
        if quantity not in told and (places := _matches(free, quantity)):
            columns |= _only(quantity, places, headings, source)
            _warn_of_rivals(quantity, places, free, source)
    if with_position and not {"x", "y"} <= columns.keys():
        if any(re.search("メッシュ|mesh", normalise(heading)) for heading in headings):
            message = Message(
                "A mesh code is not read as a position. Choose the columns of each cell's centre, or ask the "
                "publisher for a file that has them. The columns are: %(headings)s.",
                headings=", ".join(heading[:30] for heading in headings[:20]),
            )
            raise source.refusal(message, "columns")
        raise source.refusal(
            _not_found(Message("the position (longitude and latitude, or X and Y)"), headings), "columns"
        )
    if not any(quantity in columns for quantity in wanted):
        columns[wanted[0].value] = _unnamed_value(headings, columns, wanted[0], source)
    columns = {role: place for role, place in columns.items() if role in ("x", "y", *wanted)}
    _remember(columns, headings, source)
    return columns


def _remember(columns: dict[str, int], headings: Sequence[str], source: Source) -> None:
    source.detected.columns = {role: headings[columns[role]] for role in COLUMN_ROLES if role in columns}


def _place(headings: Sequence[str], role: str, name: str, source: Source) -> int:
    plain = [normalise(heading) for heading in headings]
    if normalise(name) in plain:
        return plain.index(normalise(name))
    if name.isdecimal() and len(name) < 5 and 1 <= int(name) <= len(headings):
        return int(name) - 1
    raise source.refusal(_not_found(Message(ROLE_LABELS[role]), headings), "columns", column=name)


def _position_columns(headings: Sequence[str]) -> dict[str, int]:
    for roles in (("longitude", "latitude"), ("x", "y")):
        across, up = (_matches(headings, role) for role in roles)
        if across and up and across[0] != up[0]:
            return {"x": across[0], "y": up[0]}
    return {"x": 0, "y": 1} if list(headings) == ["1", "2", "3"] else {}


def _only(quantity: Quantity, places: list[int], headings: Sequence[str], source: Source) -> dict[str, int]:
    if len(places) == 1:
        return {quantity.value: places[0]}
    message = Message(
        "Several columns could be %(what)s: %(headings)s. Choose one.",
        what=Message(QUANTITY_LABELS[quantity]),
        headings=", ".join(headings[place] for place in places),
    )
    if quantity != Quantity.ARRIVAL:
        raise source.refusal(message, "columns")
    source.warn(message, "columns")  # no judgement rests on the arrival time
    return {}


def _warn_of_rivals(quantity: Quantity, places: list[int], headings: Sequence[str], source: Source) -> None:
    """The plainest heading wins, but a column such as 浸水深_ケース2 beside it may hold deeper water."""
    rest = ["" if place in places or names_a_rank(text) else text for place, text in enumerate(headings)]
    if quantity != Quantity.ARRIVAL and (rivals := _matches(rest, quantity)):
        message = Message(
            "“%(used)s” was read, and not %(others)s. Check that it is the right column.",
            used=headings[places[0]],
            others=", ".join(headings[place] for place in rivals),
        )
        source.warn(message, "columns")


def _unnamed_value(
    headings: Sequence[str], columns: dict[str, int], quantity: Quantity, source: Source
) -> int:
    """The one column that is left, if its heading says nothing against it."""
    rest = [place for place, heading in enumerate(headings) if heading and place not in columns.values()]
    what = Message(QUANTITY_LABELS[quantity])
    if len(rest) != 1 or not (source.options.quantity or _UNNAMED_VALUE.fullmatch(_bare(headings[rest[0]]))):
        raise source.refusal(_not_found(what, headings), "columns")
    source.warn(Message("This column was read as %(what)s.", what=what), "columns", column=headings[rest[0]])
    return rest[0]


def _not_found(what: Message, headings: Sequence[str]) -> Message:
    if not any(headings):
        return Message("The file holds no depths: its shapes have no attributes. Ask for a map with depths.")
    return Message(
        "No column was found for %(what)s. The columns are: %(headings)s. Choose the right one.",
        what=what,
        headings=", ".join(heading[:30] for heading in headings[:20]),
    )
