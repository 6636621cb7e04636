import io
import math

import pytest
from django.urls import reverse
from pypdf import PdfReader

from assessments.engine.primary_chart import Conditions
from assessments.explain.primary_chart import Plotted, judgement_chart, required_sides_table
from assessments.services.judging import judge_buildings
from core.charts.svg import render_svg
from tests.factories import SAFE_HOUSING, make_building

FIGURE_3 = Conditions("housing", "rc", 2.5, 1.5)  # Umemoto et al.
ASKED = {"use": "housing", "structure": "rc", "depth_m": "２．５", "depth_coefficient": "1.5"}


def test_the_lines_at_five_storeys():
    # w = 50, w' = 10.2, f = 24.5, Tc = 19.6, T = 68.906 and M = 86.133.
    expected = [19.6 / 10, math.sqrt(2 * 86.133 / 35.7), 68.906 / (0.4 * 35.7), 68.906 / 11.02]
    drawn = [series.y[4] for series in judgement_chart(FIGURE_3).series]
    expected.insert(0, max(expected))  # the shaded area
    assert drawn == pytest.approx(expected, abs=0.011)
    assert all(shown >= exact - 1e-9 for shown, exact in zip(drawn, expected, strict=True))


def test_there_is_no_line_where_the_building_floats():
    assert all(math.isnan(series.y[0]) for series in judgement_chart(FIGURE_3).series)  # 7.7 + 10.2 < 24.5
    assert [marker.value for marker in judgement_chart(FIGURE_3).markers] == [1]
    assert judgement_chart(Conditions("housing", "steel", 50, 3)).y_range == (0, 20)


def test_the_axes_make_room_for_the_building():
    chart = judgement_chart(FIGURE_3, Plotted(30, 90.0))
    assert (chart.series[-1].x, chart.series[-1].y) == ([30], [90.0])
    assert chart.x_range[1] > 30
    assert chart.y_range[1] > 90


def test_the_table_rounds_up():
    table = required_sides_table([FIGURE_3])
    assert dict(zip(table.headings, table.rows[0], strict=True))["5"] == "6.3"


@pytest.mark.parametrize(
    ("building", "said"),
    [
        ({}, "Housing / RC, depth 2.5 m, depth coefficient 1.5"),
        ({"storeys": "6", "height_m": "17.7"}, "if its short side is at least 6.3 m"),
        ({"storeys": "6", "height_m": "17.7", "short_side_m": "13"}, "35.02"),
        ({"storeys": "6", "height_m": "17.7", "short_side_m": "6"}, "Needs secondary judgement"),
        ({"use": "gym"}, "does not cover gyms"),
        ({"depth_m": "0"}, "Enter a depth above 0"),
        ({"depth_m": "深い"}, 'value="深い"'),
    ],
)
def test_the_calculator(client_of, viewer, building, said):
    assert said in client_of(viewer).get(reverse("judgement-chart"), ASKED | building).text


def test_a_buildings_page_plots_it_and_leads_to_the_calculator(client_of, viewer):
    plotted, timber = make_building(**SAFE_HOUSING), make_building(**SAFE_HOUSING | {"structure": "timber"})
    judge_buildings([plotted.pk, timber.pk])
    client = client_of(viewer)
    page = client.get(reverse("building-detail", args=[plotted.pk])).text
    assert "This building" in page
    assert "short_side_m=13.0" in page
    assert 'id="judgement-chart"' not in client.get(reverse("building-detail", args=[timber.pk])).text


def test_the_printable_set(client_of, viewer):
    client, url = client_of(viewer, language="ja"), reverse("judgement-chart-set")
    assert client.get(url, {"coefficient": "1.5"}).context["form"].errors.keys() == {"depths"}
    response = client.get(url, {"coefficient": "1.5", "depths": ["2.5"]})
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(response.getvalue())).pages)
    assert "".join(text.split()).count("浸水深2.5m、水深係数1.5") >= 5
    assert "6.3" in text


def test_the_storeys_that_float_are_shaded_like_those_too_short():
    # Steel housing weighs 9.1 + 5.7 (n − 2) kN/m², which exceeds 9.8 × 5 from 10 storeys on.
    chart = judgement_chart(Conditions("housing", "steel", 5.0, 3.0))
    assert chart.shaded_to_x == 10
    assert render_svg(chart).count("fill-opacity") == 3  # those storeys, the area and its legend
