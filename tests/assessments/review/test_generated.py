"""Sound buildings get no warning, and the same slips are caught on all kinds of them."""

import pytest

from tests.assessments.review.rates import catches, false_alarms
from tests.assessments.review.slips import SLIPS

pytestmark = pytest.mark.slow


def test_sound_buildings_get_no_warning():
    assert false_alarms(range(200)) == {}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_flagged(slip):
    """A few slips leave a building that could exist, such as a reversed piloti of two storeys."""
    caught = catches(slip, range(60))
    assert len(caught) >= 5
    assert sum(caught.values()) >= 0.95 * len(caught), [seed for seed in caught if not caught[seed]]
