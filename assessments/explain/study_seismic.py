"""The seismic recheck of a study, as a section."""

from assessments.explain.secondary_words import Stored
from core.display.document import Block, Note, Section, Step, Table
from core.display.numbers import show_number as n
from core.display.numbers import show_ratio
from core.i18n import gettext as _
from core.i18n import translatable

_VERDICTS = {
    True: translatable("Every storey is strong enough for a severe earthquake, in both directions."),
    False: translatable("At least one storey is too weak for a severe earthquake."),
    None: translatable("The recheck needs the strength of every storey, in two directions."),
}


def seismic_section(given: Stored, result: Stored) -> Section:
    directions = dict(sorted(result["directions"].items()))
    loads = ("carried_kn", "ai", "severe_shear_kn", "moderate_required_kn", "required_capacity_kn")

    def strength(direction: Stored, index: int) -> str:
        ratio = direction["ratios"][index]
        return "—" if ratio is None else f"{n(direction['capacity_kn'][index], 0)} ({show_ratio(ratio)})"

    rows = [
        (
            str(index + 1),
            *(n(result[key][index], 2 if key == "ai" else 0) for key in loads),
            *(strength(direction, index) for direction in directions.values()),
        )
        for index in range(len(result["ai"]))
    ]
    headings = (
        _("Storey number"),
        "ΣW",
        "Ai",
        "Qud",
        "Qun, C₀ = 0.2",
        "Qun, C₀ = 1",
        *(f"Qu {name}" for name in directions),
    )
    blocks: list[Block] = [
        Note(_(_VERDICTS[result["passes"]]), "plain" if result["passes"] else "warning"),
        Step(
            _("Required capacity of the first storey"),
            "Qun = Ds Fes Qud",
            f"{given['ds']:g} × {given['fes']:g} × {n(result['severe_shear_kn'][0], 0)}",
            f"{n(result['required_capacity_kn'][0], 0)} kN",
            _("Sakaguchi, section 3.3"),
        ),
        Table(
            _("Forces in kN, with Qu ÷ Qun for a severe earthquake in brackets"),
            headings,
            rows,
            range(1, len(headings)),
        ),
    ]
    if given["columns"]:
        text = _(
            "Qu comes from the members' yield moments, by node distribution. Shear failure is not checked."
        )
        blocks.append(Note(text, "assumption"))
    if given["plain_bars"]:
        blocks.append(Note(_("Qu has been multiplied by 0.6, because plain bars bond poorly."), "assumption"))
    return Section(_("Earthquakes after the change"), blocks)
