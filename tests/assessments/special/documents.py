import pytest

from assessments.methods.catalogue import parse_case
from core.errors import InputError
from tests.assessments.secondary.cases import example as example
from tests.assessments.secondary.cases import judge as judge


def refused_fields(document):
    with pytest.raises(InputError) as refusal:
        parse_case(document)
    return [problem.field for problem in refusal.value.problems]


def bands(*rows):
    return [dict(zip(("bottom_m", "top_m", "width_m"), row, strict=True)) for row in rows]
