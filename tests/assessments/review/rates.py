"""How often sound buildings are warned of, and slips caught: python -m tests.assessments.review.rates"""

from assessments.cases.plausibility import implausible
from assessments.methods.catalogue import parse_case
from assessments.review.slips import doubts_of
from core.errors import InputError
from tests.assessments.review.buildings import sound_building
from tests.assessments.review.slips import SLIPS


def flags(building):
    """The path of each refusal, and the code of each warning."""
    try:
        case = parse_case(building.document)
    except InputError as refusal:
        return [found.field for found in refusal.problems]
    refused = [found.field for found in implausible(case, building.register)]
    return refused + [doubt.code for doubt in doubts_of(case, building.register, building.outline)]


def false_alarms(seeds):
    return {seed: found for seed in seeds if (found := flags(sound_building(seed)))}


def catches(slip, seeds):
    """Whether it is flagged, on each building where the slip can arise."""
    buildings = {seed: sound_building(seed) for seed in seeds}
    return {seed: bool(flags(each)) for seed, each in buildings.items() if slip(each) is not False}


if __name__ == "__main__":
    print(f"false alarms: {len(false_alarms(range(5000)))} of 5000")
    for each_slip in SLIPS:
        caught = catches(each_slip, range(1000))
        print(f"{each_slip.__name__}: {sum(caught.values())} of {len(caught)}")
