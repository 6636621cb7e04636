import pytest

from tests.factories import SAFE_HOUSING, make_building


@pytest.fixture
def judged(db):
    """A stored and judged building: the safe housing, but for the values given."""

    def make(**values):
        from assessments.services.judging import judge_buildings

        building = make_building(**SAFE_HOUSING | values)
        judge_buildings([building.pk])
        return type(building).objects.get(pk=building.pk)

    return make
