"""Fragility curves and the generalised pressure as sections, from the stored document and result."""

from collections.abc import Iterator

from assessments.cases.study import FragilityAssumptions
from assessments.explain.secondary_inputs import block_tables
from assessments.explain.secondary_words import Stored, check_label, further_label, status_sentence
from core.display.document import Block, Chart, Marker, Note, Section, Series, Table
from core.display.numbers import show_number as n
from core.i18n import gettext as _
from core.i18n import translatable

MODES = ("sliding", "overturning", "collapse", "uplift", "isolation", "isolation_limits")
NOT_COVERED = {
    "scour": translatable("scour"),
    "debris": translatable("debris impact"),
    "isolation": translatable("an isolation layer that needs a detailed study"),
    "steel_members": translatable("steel members that need a detailed study"),
    "velocity": translatable("the pressure from velocity"),
}
OBSERVED = {
    "rc_1": translatable("Collapsed in 2011: RC, 1 storey"),
    "rc_2": translatable("Collapsed in 2011: RC, 2 storeys"),
    "rc_3": translatable("Collapsed in 2011: RC, 3 storeys or more"),
    "steel": translatable("Collapsed in 2011: steel"),
}


def explain_fragility(document: Stored, result: Stored) -> list[Section]:
    text = _(
        "These distributions are assumptions, not measurements: the depth coefficient and each resistance "
        "are taken as lognormal, and no source gives their scatter. The curves never set a verdict."
    )
    assumptions = block_tables(_("Assumed distributions"), FragilityAssumptions, document["assumptions"])
    return [
        Section(
            _("Probability of failure"), [*_curves(document, result), Note(text, "assumption"), *assumptions]
        ),
        Section(
            _("Storey shears under the generalised pressure"), list(_generalised(document["case"], result))
        ),
    ]


def summary_sentence(document: Stored, result: Stored) -> str:
    words = {
        "depth": n(document["case"]["depth_m"]),
        "chance": _percent(result["probability"]["any"], document),
    }
    if not (causes := not_covered(document, result)):
        text = _("On these assumptions, the probability of failure at %(depth)s m of water is %(chance)s.")
        return text % words
    text = _(
        "This building does not pass, for a cause that these curves do not cover: %(causes)s. The %(chance)s "
        "at %(depth)s m of water counts only the other ways of failing. It is not the building's probability "
        "of failure."
    )
    return text % (words | {"causes": "; ".join(causes)})


def not_covered(document: Stored, result: Stored) -> list[str]:
    """An older result does not list them, but its document shows the engineer's statements."""
    stated = document["case"].get("statements", {})
    unsafe = [topic for topic in ("scour", "debris") if stated.get(f"{topic}_safe") is False]
    further = _("the further check “%(check)s”")
    return [
        _(NOT_COVERED[name]) if name in NOT_COVERED else further % {"check": further_label(name)}
        for name in result.get("not_covered", unsafe)
    ]


def _percent(probability: float, document: Stored) -> str:
    """A sample cannot show that something never happens."""
    resolution = max(1 / document["assumptions"]["samples"], 0.001)
    return f"< {n(100 * resolution, 1)} %" if probability < resolution else f"{n(100 * probability, 1)} %"


def _curves(document: Stored, result: Stored) -> Iterator[Block]:
    yield Note(summary_sentence(document, result), "warning" if not_covered(document, result) else "plain")
    if "passes" in result:
        yield Note(status_sentence(result["passes"]), "plain" if result["passes"] else "warning")
    yield Note(_("The curves leave out scour, debris and the further checks."), "assumption")
    if not result["strengths_complete"]:
        yield Note(
            _("Some strengths are unknown and left out, so the true probability may be higher."), "warning"
        )
    if document["case"]["pressure"] == "velocity":
        yield Note(
            _("These curves use the depth coefficient, not the submission's pressure from velocity."),
            "warning",
        )
    observed, depths = result["observed"], result["depths_m"]
    labels = {"any": _("Failure in any way")} | {
        mode: check_label(mode) for mode in MODES if mode in result["curves"]
    }
    series = [  # the total is shaded, since the governing mode's line often hides its own
        Series(label, depths, [100 * p for p in result["curves"][mode]], "area" if mode == "any" else "line")
        for mode, label in labels.items()
    ]
    series.append(
        Series(_(OBSERVED[observed["kind"]]), depths, [100 * p for p in observed["curve"]], "dashed")
    )
    yield Chart(
        _("Fragility curves"),
        _("Inundation depth (m)"),
        _("Probability (percent)"),
        series,
        [Marker(_("Design depth"), "x", document["case"]["depth_m"])],
        y_range=(0, 100),
    )
    rows = [(label, _percent(result["probability"][mode], document)) for mode, label in labels.items()]
    rows.append((_(OBSERVED[observed["kind"]]), _percent(observed["probability"], document)))
    yield Table(_("At the design depth"), (_("Way of failing"), _("Probability")), rows, (1,))
    yield Note(
        _(
            "The dashed curve is the share of buildings of this kind that collapsed in the 2011 tsunami "
            "(Suppasri et al. 2013, from a secondary transcription). It describes them, not this building."
        )
    )


def _generalised(case: Stored, result: Stored) -> Iterator[Block]:
    yield Note(
        _(
            "For a building that is open up to h₁, Yashiro et al. give the pressure above h₁ as "
            "ρg (a √(h (h − h₁)) + h₁ − z). On pilotis this older formula is much kinder than the "
            "notice, so it never sets a verdict. The columns below h₁ keep the notice's pressure."
        )
    )
    headings = (_("Storey number"), _("Under the notice (kN)"), _("Generalised (kN)"))
    for name in (face["name"] for face in case["faces"]):
        face = result["generalised"][name]
        shears = zip(face["notice_storey_shear_kn"], face["storey_shear_kn"], strict=True)
        rows = [(_("Whole face"), n(face["notice_force_kn"], 0), n(face["force_kn"], 0))]
        rows += [
            (str(storey), n(notice, 0), n(own, 0)) for storey, (notice, own) in enumerate(shears, 1) if notice
        ]
        yield Table(f"{name}: h₁ = {n(face['open_height_m'])} m", headings, rows)
