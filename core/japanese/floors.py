"""Storey counts, and the floors that a description of a refuge clearly names.

A floor that is read too high could pass a refuge that lies under water, so every doubt drops the floor.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from core.japanese.text import UnreadableError, is_blank, value_text

_HIGHEST_FLOOR = 100
_LONGEST_TEXT = 1000
_FLOOR = r"(?:階(?!段|層)|f(?![a-z]))"
_N = r"(?<![\d.])\d{1,3}(?!\d)"
_ROOF = r"(?:屋上|(?<![a-z])(?:r階|rf|roof(?:top)?)(?![a-z]))"
_TO = r" ?(?:~|-|ー|から|より|to) ?"
_AND = r" ?(?:[,、・/&]|及び|および|と|and) ?"
# Basements, mezzanines, the building's own storey count, and floors that only bound the refuge.
_NOT_A_FLOOR = re.compile(
    rf"(?:地下|地階|(?<![a-z])b|中|塔屋|(?<![a-z])ph?|(?<![a-z])m) ?\d+(?:(?:{_TO}|{_AND})\d+)* ?{_FLOOR}"
    rf"|(?:地上|全) ?\d+ ?{_FLOOR}(?!以上)|\d+(?:(?:{_TO}|{_AND})\d+)* ?{_FLOOR} ?(?:建|だて|立て|造|相当|"
    rf"未満|より下|の下)"
    rf"|(?:低層|別館|別棟|体育館|渡り?廊下|増築|[付附]属|プール|平屋|下屋)[^\d,、・ ]{{0,4}} ?{_ROOF}"
    rf"|{_ROOF}(?:へ|まで)?の?(?:階段|入口|出入口|直下|の下)"
)
_MENTION = re.compile(
    rf"(?P<first>{_N}) ?{_FLOOR}?(?:{_TO}|以上{_TO}|以上 ?(?=\d+ ?{_FLOOR}(?:以下|まで)))"
    rf"(?:(?P<last>{_N}) ?{_FLOOR}|(?P<to_roof>{_ROOF}))"
    rf"|(?P<listed>(?:{_N}{_AND}){{0,30}}{_N}) ?{_FLOOR}"
    r"(?P<above> ?(?:以上|から上|より上|and above|or above|and up|\+|~(?! ?\d)))?"
    rf"|(?P<roof>{_ROOF})|(?P<every>各階|全階|全フロア|all floors)|(?P<top>最上階|top floor)"
)
# "2階屋上" is a terrace on a low wing, not the top of the building.
_ROOF_OF_A_FLOOR = re.compile(rf"(\d ?{_FLOOR}(?:建て?)?)(?:部分|部|棟)?の? ?\(?{_ROOF}\)?")
_FLOOR_OF_A_ROOF = re.compile(rf"{_ROOF}[^\d,、・ (]{{0,5}} ?\((\d+ ?{_FLOOR})(?:部分)?\)")
_EXCEPT = r"除く|除き|除い|除外|のぞく|以外"
_CLOSED = (
    r"不可|禁止|不能|不適|でき[なま]|出来[なま]|[えれけ]ない|[えれけ]ません|"
    r"しない|しません|含ま[なず]|[はが]ない|なし|無し|"
    r"ありません|対象外|閉鎖|施錠|予定|計画|工事中|検討|調整中|休止|解除|廃止|浸水|×"
)
_REFUSAL = re.compile(f"{_EXCEPT}|{_CLOSED}")
_ENGLISH_REFUSAL = re.compile(r"\b(?:except|excluding|not|no|closed|planned)\b")
_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_STOREYS = re.compile(
    r"(?:(?:地下|b) ?(?P<below_first>\d{1,2})(?!\d)[階f]?(?:付き?)?[,、・/ +~-]*)?"
    r"(?:地上)? ?(?P<above>\d{1,4})(?:\.0+)? ?(?:階|f|層|storeys?|stories|floors?)?(?:建て?)?[,、・/ (+]*"
    r"(?:(?:地下|b) ?(?P<below>\d{1,2}|なし|無し?)[階f]?(?:建て?|付き?)?)?"
    r"[,、・/ ]*(?:(?:塔屋|ph?)\d[階f]?)?\)?",
    re.ASCII,
)
_BASEMENT = re.compile(r"地下 ?(\d{1,2}) ?[階f層]|(?<![a-z\d])b(\d{1,2})(?:階|f(?![a-z]))", re.ASCII)


@dataclass(frozen=True)
class RefugeFloors:
    floors: frozenset[int] = frozenset()  # named, and not excluded
    from_floor: int | None = None  # this floor "and above"
    excluded: frozenset[int] = frozenset()
    roof: bool = False
    top_floor: bool = False  # 最上階

    def __bool__(self) -> bool:
        return bool(self.floors or self.from_floor or self.roof or self.top_floor)

    def resolve(self, storeys: int | None) -> tuple[int, ...]:
        """The floors, ascending and without the roof, in a building of so many storeys.

        With unknown storeys, "and above" proves only its first floor.
        """
        floors = set(self.floors)
        if self.from_floor:
            floors.update(range(self.from_floor, (storeys or self.from_floor) + 1))
        if self.top_floor and storeys:
            floors.add(storeys)
        return tuple(sorted(f for f in floors - self.excluded if f <= (storeys or _HIGHEST_FLOOR)))


@lru_cache(maxsize=65_536)
def parse_refuge_floors(text: str) -> RefugeFloors:
    """Never raises: a text that names no floor clearly, such as 校舎, gives a result that is false."""
    if len(text) > _LONGEST_TEXT:
        return RefugeFloors()
    mentions = list(_mentions(_prepared(text)))
    allowed = [floors for floors, refused in mentions if not refused]
    refused = [floors for floors, refused in mentions if refused]
    excluded = frozenset(floor for floors in refused for floor in floors.resolve(_HIGHEST_FLOOR))
    from_floor = min((f.from_floor for f in allowed if f.from_floor), default=None)
    named = frozenset(floor for floors in allowed for floor in floors.floors) - excluded
    if from_floor == 1 and named:  # 各階(2～14階): the numbers say which
        from_floor = None
    if from_floor and any(f.top_floor for f in refused):  # which floor that is, the text does not say
        named, from_floor = frozenset(), None
    return RefugeFloors(
        floors=named,
        from_floor=from_floor,
        excluded=excluded,
        roof=any(f.roof for f in allowed) and not any(f.roof or f.from_floor for f in refused),
        top_floor=any(f.top_floor for f in allowed) and not any(f.top_floor for f in refused),
    )


def rules_out_every_floor(text: str) -> bool:
    """As 屋上(使用不可) and なし do, whereas 校舎 only fails to name one."""
    return not parse_refuge_floors(text) and bool(re.search(_CLOSED, value_text(text[:_LONGEST_TEXT])))


def _prepared(text: str) -> str:
    plain = re.sub(r"[^\S\n]+", " ", value_text(text))
    plain = re.sub(r"(?:floors?|levels?) (\d+(?: ?(?:,|-|to|and) ?\d+)*)", r"\1f", plain)
    plain = re.sub(r"(\d)(?:st|nd|rd|th) floors?", r"\1f", plain)
    if re.fullmatch(r"\d{1,3}(\.0+|(?: ?[,、・~-] ?\d{1,3})*)(以上)?", plain):
        plain = re.sub(r"(\.0+)?(以上)?$", r"階\2", plain, count=1)
    plain = _FLOOR_OF_A_ROOF.sub(r"\1", _ROOF_OF_A_FLOOR.sub(r"\1", plain))
    return _NOT_A_FLOOR.sub("□", plain)


def _mentions(text: str) -> Iterator[tuple[RefugeFloors, bool]]:
    """Each mention of floors, and whether the text rules it out."""
    asides = []

    def set_aside(match: re.Match[str]) -> str:
        if _MENTION.search(match[1]):
            asides.append(match[1])
            return "□"
        # 屋上(使用不可) closes the roof, whereas 4階(音楽室を除く) only leaves out a room.
        return "不可" if re.search(_CLOSED, match[1]) or _ENGLISH_REFUSAL.search(match[1]) else "□"

    for part in [_BRACKETS.sub(set_aside, text), *asides]:
        allowed, *rest = _ENGLISH_REFUSAL.split(part, maxsplit=1)
        refused = [_floors_of(match) for match in _MENTION.finditer("".join(rest))]
        yield from ((floors, True) for floors in refused)
        *clauses, last = _REFUSAL.split(allowed + ("不可" if rest and not refused else ""))
        for clause in clauses:
            yield from _before_a_refusal(clause)
        yield from ((_floors_of(match), False) for match in _MENTION.finditer(last))


def _before_a_refusal(clause: str) -> Iterator[tuple[RefugeFloors, bool]]:
    """A refusal reaches back to the start of its sentence, or to a span of floors that it makes a hole in."""
    breaks = [match.end() for match in re.finditer("。|※|ただし|但し", clause)]
    matches = list(_MENTION.finditer(clause))
    reach = breaks[-1] if breaks and matches and matches[-1].start() >= breaks[-1] else 0
    for match in matches[:-1]:
        if match["first"] or match["above"] or match["every"]:
            reach = max(reach, match.end())
    yield from ((_floors_of(match), match.start() >= reach) for match in matches)


def _floors_of(match: re.Match[str]) -> RefugeFloors:
    if match["first"]:
        first, last = int(match["first"]), int(match["last"] or _HIGHEST_FLOOR)
        if not 1 <= first <= last <= _HIGHEST_FLOOR:
            return RefugeFloors()
        if match["to_roof"]:
            return RefugeFloors(from_floor=first, roof=True)
        return RefugeFloors(frozenset(range(first, last + 1)))
    if match["listed"]:
        *others, last = map(int, re.findall(r"\d+", match["listed"]))
        if not 1 <= last <= _HIGHEST_FLOOR:
            return RefugeFloors()
        floors = frozenset(floor for floor in others if 1 <= floor < last)  # in 会議室5、3階 the 5 is a room
        return RefugeFloors(floors, last) if match["above"] else RefugeFloors(floors | {last})
    return RefugeFloors(
        from_floor=1 if match["every"] else None, roof=bool(match["roof"]), top_floor=bool(match["top"])
    )


def parse_storeys(text: str) -> tuple[int, int | None] | None:
    """The storeys above ground and, if stated, below: 地上5階地下1階, 5F or 4.0."""
    if is_blank(text):
        return None
    match = _STOREYS.fullmatch(re.sub("平[屋家]", "1階", " ".join(value_text(text).split())))
    if not match or re.fullmatch(r"(地下|b)\d+[階f]?", match[0]):
        raise UnreadableError(text)
    below = match["below"] or match["below_first"]
    return int(match["above"]), (int(below) if below.isdigit() else 0) if below else None


def basements_named(text: str) -> int | None:
    """The deepest basement that a text mentions, as in RC造地上5階地下1階 or B2F."""
    return max((int(a or b) for a, b in _BASEMENT.findall(value_text(text))), default=None)
