"""Steps, tables and charts that the secondary and the refined primary judgement share."""

from collections.abc import Iterator

from assessments.cases.parts import BUOYANCIES
from assessments.explain.secondary_words import limit_text
from assessments.records.checks import Worst
from assessments.records.document import Document
from assessments.records.result import Curves, Detail, Result
from assessments.records.versions import read_detail
from core.display.document import Chart, Marker, Series, Step, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _


def ratio_step(label: str, symbols: str, resistance: str, worst: Worst, source: str) -> Step:
    """A check at the depth where it is worst."""
    return Step(
        _("%(check)s, at a depth of %(depth)s m") % {"check": label, "depth": n(worst["depth_m"])},
        symbols,
        f"{resistance} / {n(worst['load'], 1)}",
        show_ratio(worst["ratio"]),
        source,
        passes=worst["ratio"] is None or worst["ratio"] >= 1,
    )


def pressure_steps(document: Document, detail: Detail) -> Iterator[Step]:
    used = read_detail(detail)["constants"]
    water, gravity, impact = used["water_kn_m3"], used["gravity_m_s2"], used["impact_factor"]
    depth, front, ground = n(document["depth_m"]), n(detail["front_m"], 3), n(detail["pressure"]["kn_m2"][0])
    if document["pressure"] == "hydrostatic":
        numbers = f"{document['depth_coefficient']:g} × {depth}"
        yield Step(_("Height that the pressure reaches"), "a h", numbers, f"{front} m", _("MLIT Notice 1318"))
        yield Step(
            _("Pressure at the ground"), "q = ρg (a h − z)", f"{water} × ({front} − 0)", f"{ground} kN/m²"
        )
        return
    velocity, rear, force = n(document["velocity_m_s"]), n(detail["rear_m"], 3), n(detail["force_kn_m"])
    yield Step(
        _("Force per metre from the velocity"),
        f"F = {impact} × ½ ρ C_D u² h",
        f"{impact} × ½ × {round(water / gravity, 4)} × {used['drag_coefficient']} × {velocity}² × {depth}",
        f"{force} kN/m",
        _("Takadai's own rule"),
    )
    yield Step(
        _("Water level in front"),
        "h_f = max(h + u² / 2g, √(2F / ρg))",
        f"max({depth} + {velocity}² / {2 * gravity:g}, √(2 × {force} / {water}))",
        f"{front} m",
    )
    # With no water behind, the rounded terms would leave the root of a negative number.
    behind = f"√({front}² − 2 × {force} / {water})" if float(rear) else "√(0)"
    yield Step(_("Water level behind"), "h_r = √(h_f² − 2F / ρg)", behind, f"{rear} m")
    yield Step(
        _("Pressure at the ground"), "q = ρg (h_f − h_r)", f"{water} × ({front} − {rear})", f"{ground} kN/m²"
    )


def pressure_chart(document: Document, detail: Detail, roof_m: float) -> Chart:
    diagram = detail["pressure"]
    return Chart(
        _("Pressure on the face"),
        _("Pressure (kN/m²)"),
        _("Height above the ground (m)"),
        [Series(_("Tsunami pressure on the wall"), diagram["kn_m2"], diagram["level_m"], "area")],
        [Marker(_("Design depth"), "y", document["depth_m"]), Marker(_("Roof level"), "y", roof_m)],
        y_range=(0, 1.1 * max(roof_m, detail["front_m"])),
    )


def depth_markers(document: Document, result: Result, limit_m: float | None) -> list[Marker]:
    markers = [Marker(_("Design depth"), "x", document["depth_m"])]
    if limit_m is not None and limit_m <= result["detail"]["depths_m"][-1]:
        markers.append(Marker(_("Limit depth"), "x", limit_m))
    return markers


def load_chart(
    title: str, check: str, curves: Curves, document: Document, result: Result, worst: Worst
) -> Chart:
    depths = result["detail"]["depths_m"]
    unit = ("kN·m" if check == "overturning" else "kN") + ("" if document["method"] == "secondary" else "/m")
    return Chart(
        _("Load and resistance against depth: %(check)s") % {"check": title},
        _("Inundation depth (m)"),
        _("Load and resistance (%(unit)s)") % {"unit": unit},
        [
            Series(_("The building's resistance"), depths, curves["resistance"]),
            Series(_("The tsunami's load"), depths, curves["load"], "dashed"),
        ],
        depth_markers(document, result, worst["limit_depth_m"]),
    )


def condition_label(document: Document, name: str) -> str:
    label = _(BUOYANCIES[name])
    return _("%(condition)s (used)") % {"condition": label} if name == document["buoyancy"] else label


def conditions_table(document: Document, result: Result) -> Table:
    rows = [
        (
            condition_label(document, name),
            show_ratio(each["least_ratio"]),
            limit_text(each["limit_depth_m"], result["searched_to_m"]),
        )
        for name in BUOYANCIES
        if (each := result["detail"]["conditions"].get(name))
    ]
    headings = (_("Buoyancy condition"), _("Least safety ratio"), _("Limit depth"))
    title = _("How the buoyancy condition changes the result")
    if document.get("isolation") or document.get("steel_frame"):
        title = _("%(title)s (without the checks of the isolation layer or the steel frame)") % {
            "title": title
        }
    return Table(title, headings, rows, (1, 2))
