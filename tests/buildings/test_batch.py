import numpy as np
import pytest

from buildings.batch import BuildingBatch
from buildings.name_hints import may_be_long_span
from buildings.readers import read_buildings
from tests.paths import ROOT


def test_a_batch_knows_which_values_are_estimates_and_which_were_typed():
    sources = ["plateau", "layer", "list", "entered"]
    batch = BuildingBatch.from_dicts(
        [{"storeys": 3, "sources": {"storeys": source}} for source in sources] + [{"storeys": 3}]
    )
    assert batch.is_estimate("storeys").tolist() == [True, True, False, False, False]
    assert batch.is_entered("storeys").tolist() == [False, False, False, True, False]
    assert batch.take(np.array([3, 0])).is_estimate("storeys").tolist() == [False, True]
    assert not batch.is_estimate("height_m").any()


def test_all_that_plateau_gives_is_an_estimate_and_nothing_that_a_list_gives():
    plateau = read_buildings(ROOT / "examples/plateau.gml").batch
    assert plateau.is_estimate("height_m").any()
    assert (plateau.is_estimate("height_m") == ~np.isnan(plateau["height_m"])).all()
    assert not plateau.is_estimate("velocity_m_s").any()
    assert not read_buildings(ROOT / "examples/buildings.csv").batch.is_estimate("storeys").any()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *[(name, True) for name in ("総合体育センター", "市民会館", "浜町文化会館 本館", "県立武道館")],
        *[(name, True) for name in ("海浜アリーナ", "中央公会堂", "市営温水プール", "Harbour Gym")],
        *[(name, False) for name in ("浜町ビル", "浜ホールディングス本社", "コーポ市民会館前", "")],
        *[(name, False) for name in ("浜町公民館", "浜小学校", "Marshall House", "体育館前ハイツ")],
    ],
)
def test_a_name_can_suggest_a_long_span(name, expected):
    assert may_be_long_span(np.array([name], dtype=object)).tolist() == [expected]
