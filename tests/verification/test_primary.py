"""Umemoto, Maemoto and Ibuka, 津波避難ビルの構造安全性の確認方法の提案: tables 3 and 4, and figure 3."""

import pytest

from tests.assessments.screening.cases import HOUSING, record


@pytest.fixture(scope="module")
def nagoya():
    """The paper corrects 6 storeys to 5 without printing the height; 17.7 m is assumed."""
    return record(HOUSING | {"depth_m": 2.5}, distance_m=800, depth_rule="nagoya")


def test_the_housing_block_passes_as_five_storeys(nagoya):
    assert nagoya["tsunami"] == "pass"
    assert nagoya["primary"]["judged_storeys"] == 5
    assert nagoya["site"]["depth_coefficient"] == 1.5


@pytest.mark.parametrize(
    ("check", "printed"), [("overturning", 35.02), ("sliding_spread", 2.69), ("sliding_pile", 2.08)]
)
def test_table_4(nagoya, check, printed):
    assert nagoya["ratios"][check] == pytest.approx(printed, abs=0.005)


def test_collapse_follows_the_equations_and_not_the_printed_11_04(nagoya):
    # Eq. 4: Q = 0.2 × 13 × (7.7 + 3 × 10.7 + 10.2) = 130. Eq. 1: T = 9.8 × (3.75 − 1.75)² / 2 = 19.6.
    assert nagoya["ratios"]["collapse"] == pytest.approx(130 / 19.6)


def test_figure_3_asks_for_6_25_m(nagoya):
    assert nagoya["required_short_side_m"] == pytest.approx(6.25, abs=0.005)
