"""The judgement chart (判定図): on a building's page, as a calculator, and as a printable set."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from assessments.engine.primary import CHECK_LABELS
from assessments.engine.primary_chart import Conditions
from assessments.explain import primary_chart
from assessments.explain.primary import explain_checks
from assessments.explain.primary_verdict import tsunami_sentence
from assessments.records.assessment import Record
from assessments.records.versions import read_record
from assessments.screening import RULE_VERSION, Rules, assumption_text, screen
from assessments.services.standing import latest_record
from buildings.batch import BuildingBatch
from buildings.fields import field_label
from buildings.models import Building
from core.access import Capability, requires
from core.files import attachment
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import CitySettings
from core.pdf.render import render_pdf
from frontend.forms.judgement_chart import CalculatorForm, ChartSetForm
from frontend.layout.extensions import BuildingPanel, NavGroup, NavItem

TITLE = translatable("Judgement chart")
FIRST_CONDITIONS = {"use": "housing", "structure": "rc", "depth_m": "2.5", "depth_coefficient": "3"}
FIRST_SET = {"coefficient": "3", "depths": ["1", "2", "3", "5"]}
_NOT_THE_CALCULATORS = ("overridden", "floats")  # it has no site, and its verdict already says the second


def _judged(values: Mapping[str, Any], zone_factor: float) -> Record:
    """By the same screening as a registered building, so that the two cannot differ."""
    coefficient = {"depth_coefficient": np.array([values["depth_coefficient"]])}
    batch = BuildingBatch.from_dicts([values])
    [screened] = screen(batch, [], np.full(1, np.nan), Rules(zone_factor=zone_factor), coefficient).records()
    return read_record(screened)


def _answer(values: Mapping[str, Any]) -> dict[str, Any]:
    zone_factor = CitySettings.current().zone_factor
    record = _judged(values, zone_factor)
    answer: dict[str, Any] = {"zone_factor": zone_factor, "how_to_read": primary_chart.how_to_read()}
    if values["storeys"] or record["scope"]:
        assumptions = [each for each in record["assumptions"] if each["code"] not in _NOT_THE_CALCULATORS]
        answer |= {
            "status": record["tsunami"],
            "sentence": tsunami_sentence(record),
            "ratios": [(_(CHECK_LABELS[name]), ratio) for name, ratio in (record["ratios"] or {}).items()],
            "assumptions": [assumption_text(each) for each in assumptions],
            "calculation": explain_checks(record) if record["primary"] else [],
        }
    if not record["scope"]:
        unplotted = Conditions(
            values["use"] or "other",
            values["structure"],
            values["depth_m"],
            values["depth_coefficient"],
            zone_factor,
        )
        conditions, plotted = primary_chart.conditions_of(record) or (unplotted, None)
        answer["chart"] = primary_chart.judgement_chart(conditions, plotted)
        answer["table"] = primary_chart.required_sides_table([conditions])
    return answer


@requires(Capability.READ)
def calculator(request: HttpRequest) -> HttpResponse:
    is_asked = not request.GET.keys().isdisjoint(FIRST_CONDITIONS)
    form = CalculatorForm(request.GET if is_asked else FIRST_CONDITIONS)
    answer = _answer(form.cleaned_data) if form.is_valid() else {}
    return render(request, "judgement_chart/calculator.html", {"form": form, **answer})


@requires(Capability.READ)
def chart_set(request: HttpRequest) -> HttpResponseBase:
    form = ChartSetForm(request.GET if "coefficient" in request.GET else None, initial=FIRST_SET)
    if not form.is_valid():
        return render(request, "judgement_chart/set.html", {"form": form})
    city, coefficient = CitySettings.current(), form.cleaned_data["coefficient"]
    sections = primary_chart.chart_set(
        sorted(set(form.cleaned_data["depths"])), coefficient, city.zone_factor
    )
    meta = [
        (field_label("depth_coefficient"), f"{coefficient:.1f}"),
        (_("Seismic zone factor Z"), f"{city.zone_factor:g}"),
        (_("Rule version"), RULE_VERSION),
    ]
    title = _("Judgement charts for tsunami evacuation buildings")
    pdf = render_pdf(title, meta, sections, subtitle=city.name, issued_on=timezone.localdate(), footer=title)
    return attachment(pdf, f"{_(TITLE)}_a{coefficient:.1f}.pdf", "application/pdf")


def _panel(request: HttpRequest, building: Building) -> dict[str, Any] | None:
    record = latest_record(building)
    if record is None or not (found := primary_chart.conditions_of(record)):
        return None
    conditions, plotted = found
    facts = {name: record["inputs"].get(name) for name in ("use", "structure", "storeys", "height_m")}
    site = {name: record["site"][name] for name in ("depth_m", "depth_coefficient")}
    query = {
        name: value
        for name, value in (facts | site | {"short_side_m": plotted.short_side_m}).items()
        if value
    }
    return {
        "chart": primary_chart.judgement_chart(conditions, plotted),
        "how_to_read": primary_chart.how_to_read(),
        "has_secondary": "secondary" in record,
        "has_basements": bool(record["basements"]),
        "calculator_url": f"{reverse('judgement-chart')}?{urlencode(query)}",
    }


nav_items = [NavItem(TITLE, "judgement-chart", Capability.READ, NavGroup.BUILDINGS, order=40)]
building_panels = [
    BuildingPanel("judgement-chart", TITLE, "judgement_chart/panel.html", _panel, Capability.READ, 45)
]
