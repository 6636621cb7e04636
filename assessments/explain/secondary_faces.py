"""The load on one face, and its checks."""

from collections.abc import Iterator
from typing import Literal

from assessments.explain import secondary_parts as parts
from assessments.explain.secondary_words import check_label, check_name, limit_text
from assessments.records.access import known
from assessments.records.document import Document, Face
from assessments.records.result import FaceDetail, FaceResult, Result
from assessments.records.versions import calculation_constants_of
from core.display.document import Block, Chart, Note, Section, Step, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _


def face_chart(document: Document, result: Result, face: str, check: str) -> Chart:
    worst, curves = result["faces"][face]["worst"][check], result["detail"]["faces"][face]["curves"][check]
    title = check_name({"face": face, "check": check, "storey": worst.get("storey")})
    return parts.load_chart(title, check, curves, document, result, worst)


def face_section(document: Document, result: Result, face: Face) -> Section:
    own, detail = result["faces"][face["name"]], result["detail"]["faces"][face["name"]]
    least = calculation_constants_of(result)["least_opening_factor"]
    blocks = [*_load(face, own, detail, least), *_checks(document, face, own)]
    if own["storeys"]:
        blocks.append(_storeys(own, result))
    limits = {check: limit for check, limit in own["limit_depth_m"].items() if limit is not None}
    first = min(limits, key=limits.__getitem__, default="sliding")
    blocks.append(face_chart(document, result, face["name"], first))
    return Section(_("Face: %(face)s") % {"face": face["name"]}, blocks)


def _load(face: Face, own: FaceResult, detail: FaceDetail, least: float) -> Iterator[Block]:
    rows = [
        (f"{n(band['bottom_m'])} – {n(band['top_m'])}", n(band["width_m"]), n(force, 1), n(moment, 1))
        for band, force, moment in zip(
            face["bands"], detail["band_force_kn"], detail["band_moment_knm"], strict=True
        )
    ]
    headings = (_("Height above the ground (m)"), "B (m)", "∫ q B dz (kN)", "∫ q B z dz (kN·m)")
    yield Table(_("Load on each band, before openings"), headings, rows)
    factor = detail["opening_factor"]
    if factor is None:
        text = _("Opening widths are deducted band by band, but %(least)g of the wall's load always remains.")
        yield Note(text % {"least": least})
    elif detail["wall_m2"] and detail["opening_m2"] is not None:
        numbers = f"max({least:g}, 1 − {n(detail['opening_m2'], 1)} / {n(detail['wall_m2'], 1)})"
        label = _("Opening factor, over the wall that the pressure reaches")
        yield Step(label, f"γ = max({least:g}, 1 − Ao / A)", numbers, n(factor, 3), _("MLIT Notice 1318"))
    if detail["engineer_factor"] > 1:
        numbers = f"{n(face['engineer_force_kn'], 1)} / {n(detail['relieved_force_kn'], 1)}"
        yield Step(
            _("Factor for the engineer's greater force"),
            "k = F_e / F",
            numbers,
            n(detail["engineer_factor"], 3),
        )
    yield _total(_("Force at the design depth"), "Q", "∫ q B dz", "force_kn", "kN", face, own, detail)
    yield _total(_("Moment at the design depth"), "M", "∫ q B z dz", "moment_knm", "kN·m", face, own, detail)


def _total(
    label: str,
    symbol: str,
    integral: str,
    key: Literal["force_kn", "moment_knm"],
    unit: str,
    face: Face,
    own: FaceResult,
    detail: FaceDetail,
) -> Step:
    loads = detail["band_force_kn"] if key == "force_kn" else detail["band_moment_knm"]
    by_band = list(zip(face["bands"], loads, strict=True))
    walls = sum(value for band, value in by_band if not band["members"])
    members = sum(value for band, value in by_band if band["members"])
    raised, factor = detail["engineer_factor"], detail["opening_factor"]
    if factor is None:
        factor = (own[key] / raised - members) / walls if walls else 1.0
    symbols, numbers = f"γ {integral}", f"{n(factor, 3)} × {n(walls, 1)}"
    if members:
        symbols, numbers = f"{symbols} + {symbol}_frame", f"{numbers} + {n(members, 1)}"
    if raised > 1:
        symbols, numbers = f"k ({symbols})", f"{n(raised, 3)} × ({numbers})"
    return Step(label, f"{symbol} = {symbols}", numbers, f"{n(own[key], 1)} {unit}")


def _checks(document: Document, face: Face, own: FaceResult) -> Iterator[Block]:
    footing, worst, source = document["foundation"], own["worst"], _("MLIT Notice 1318")
    righting = f"{n(worst['overturning']['net_weight_kn'], 1)} × {n(face['lever_arm_m'])}"
    if footing["piles"]:
        piles = " + ".join(f"{group['count']} × {n(group['shear_kn'], 1)}" for group in footing["piles"])
        sliding = "Σ n Qp / Q", f"({piles})"
        rows = [
            f"{row['count']} × {n(row['pullout_kn'], 1)} × {n(row['arm_m'])}" for row in face["pile_rows"]
        ]
        overturning = "(Wn L + Σ n Rt Lp) / M", f"({righting} + {' + '.join(rows) or 0})"
    else:
        sliding = "μ Wn / Q", f"{footing['friction']:g} × {n(worst['sliding']['net_weight_kn'], 1)}"
        overturning = "Wn L / M", righting
    yield parts.ratio_step(check_label("sliding"), *sliding, worst["sliding"], source)
    yield parts.ratio_step(check_label("overturning"), *overturning, worst["overturning"], source)
    if weakest := worst.get("collapse"):
        label = check_name({"check": "collapse", "face": face["name"], "storey": weakest["storey"]})
        symbols = f"{document['capacity_basis'].capitalize()} / Qi"
        yield parts.ratio_step(label, symbols, n(weakest["resistance"], 1), weakest, source)
    elif "steel_frame" not in document:
        yield Note(
            _("No storey capacity is given for this face, so its storeys were not checked."), "warning"
        )


def _storeys(own: FaceResult, result: Result) -> Table:
    rows = [
        (
            str(storey["storey"]),
            n(result["detail"]["mid_heights_m"][known(storey["storey"]) - 1]),
            n(storey["load"], 1),
            n(storey["resistance"], 1),
            show_ratio(storey["ratio"]),
            limit_text(storey["limit_depth_m"], result["searched_to_m"]),
        )
        for storey in own["storeys"]
    ]
    headings = (
        _("Storey number"),
        _("Mid-height (m)"),
        _("Force above it, Qi (kN)"),
        _("Lateral capacity (kN)"),
    )
    return Table(
        _("Collapse, storey by storey"), (*headings, _("Least safety ratio"), _("Limit depth")), rows, (4, 5)
    )
