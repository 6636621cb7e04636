"""The site values of a record, and where each came from."""

import math

from assessments.explain.primary_words import REACHES, with_unit
from assessments.records.access import by_name, known
from assessments.records.assessment import Record
from assessments.records.screening import Inputs, Site, Water
from assessments.records.versions import read_record, screening_constants_of
from buildings.fields import OVERRIDES, field_label
from core.display.document import Block, Section, Step, Table
from core.display.numbers import show_number
from core.i18n import gettext as _


def show_depth(values: Water | Inputs) -> str:
    """A depth, or its class."""
    depth_m, lower_m = values.get("depth_m"), values.get("depth_lower_m")
    if depth_m is None and lower_m is not None:
        return _("%(depth)s m or more") % {"depth": show_number(lower_m)}
    if depth_m is not None and lower_m is not None and lower_m < depth_m:
        return _("%(depth)s m (the class from %(lower)s m)") % {
            "depth": show_number(depth_m),
            "lower": show_number(lower_m),
        }
    return with_unit(depth_m, "m")


def depth_source(site: Site) -> str:
    if site["source"] != "map":
        return {"list": _("The building's own record"), "override": _("An official's override")}.get(
            site["source"] or "", ""
        )
    parts = [known(site["scenario"]), _(REACHES[site["reach"]])]
    if site["cell"]:
        longitude, latitude = site["cell"]
        parts.append(
            _("cell at %(latitude).5f, %(longitude).5f") % {"latitude": latitude, "longitude": longitude}
        )
    return " / ".join(parts)


def _source(record: Record, name: str) -> str:
    site = read_record(record)["site"]
    if override := site["overrides"].get(name):
        replaced = with_unit(override["replaces"], OVERRIDES[name].unit).strip()
        return _("An official's override, in place of %(value)s") % {"value": replaced}
    if name == "depth_m":
        return depth_source(site)
    if (value := by_name(site)[name]) is None:
        return ""
    named = (each["scenario"] for each in site["scenarios"] if each.get(name) == value)
    if scenario := next(named, None):
        return str(scenario)
    if name == "depth_coefficient":
        return _("The rule below")
    listed = by_name(record["inputs"]).get(name)
    if listed is not None and abs(listed - value) < 0.001:
        return _("The building's own record")
    if river := site["river"]:
        figures = {"distance": show_number(river["to_line_m"], 0), "width": show_number(river["width_m"], 0)}
        return _("%(distance)s m to a river's centre line, less half of a width of %(width)s m") % figures
    return _("Measured to the coast and river lines")


def _values(record: Record) -> Table:
    site = record["site"]
    distance_m = site["shore_distance_m"] and math.floor(site["shore_distance_m"])  # 499.6 is not 500
    shown = {
        "depth_m": show_depth(site),
        "water_level_m": with_unit(site["water_level_m"], "m"),
        "velocity_m_s": with_unit(site["velocity_m_s"], "m/s"),
        "shore_distance_m": with_unit(distance_m, "m", 0),
        "depth_coefficient": show_number(site["depth_coefficient"]),
    }
    rows = [[field_label(name), value, _source(record, name)] for name, value in shown.items()]
    if site["arrival_min"] is not None:
        minutes = _("%(minutes)s min") % {"minutes": show_number(site["arrival_min"], 0)}
        rows.append([_("Arrival time"), minutes, _("The earliest of the scenarios")])
    return Table(_("Governing values"), [_("Item"), _("Value"), _("Source")], rows)


def _scenarios(record: Record) -> Table:
    def row(name: str, values: Water | Inputs, reach: str) -> list[str]:
        level, velocity = values.get("water_level_m"), values.get("velocity_m_s")
        return [name, show_depth(values), with_unit(level, "m"), with_unit(velocity, "m/s"), reach]

    rows = [row(each["scenario"], each, _(REACHES[each["reach"]])) for each in record["site"]["scenarios"]]
    if record["inputs"].keys() & {"depth_m", "depth_lower_m", "water_level_m", "velocity_m_s"}:
        rows.append(row(_("The building's own record"), record["inputs"], ""))
    labels = map(field_label, ("depth_m", "water_level_m", "velocity_m_s"))
    return Table(_("What each scenario says"), [_("Scenario"), *labels, _("Where it was read")], rows)


def _compared(symbol: str, value: float | None, limit: float, unit: str) -> str:
    if value is None:
        return _("%(symbol)s unknown") % {"symbol": symbol}
    shown = show_number(min(value, limit - 0.01) if value < limit else value)
    return f"{symbol} = {shown}{unit} {'<' if value < limit else '≥'} {limit:g}{unit}"


def _coefficient(record: Record) -> Step:
    site, near_m = record["site"], screening_constants_of(record)["near_shore_m"]
    distance = _compared("d", site["shore_distance_m"], near_m, " m")
    if record["rules"]["depth_rule"] == "nagoya":
        rule = _("a = 2.0 if d < %(near)g m and Fr = v / √(g h) ≥ 1, otherwise 1.5") % {"near": near_m}
        facts = f"{distance}, {_compared('Fr', site['froude'], 1, '')}"
        source = _("Umemoto et al., table 1")
    else:
        rule = _("a = 3.0 if not shielded; if shielded, 2.0 for d < %(near)g m, otherwise 1.5") % {
            "near": near_m
        }
        facts = f"{_('Shielded')}, {distance}" if site["shielded"] else _("Not shielded")
        source = _("MLIT Notice 1318 of 2011")
    override = site["overrides"].get("depth_coefficient")
    by_rule = override["replaces"] if override else site["depth_coefficient"]
    return Step(field_label("depth_coefficient"), rule, facts, show_number(by_rule, 1), source)


def explain_site(record: Record) -> list[Section]:
    blocks: list[Block] = [_values(record)]
    if (scenarios := _scenarios(record)).rows:
        blocks.append(scenarios)
    return [Section(_("The tsunami at the site"), [*blocks, _coefficient(record)])]
