import pytest

from tests.assessments.records.rows import example_judgements


@pytest.fixture(scope="session")
def judgements():
    return example_judgements()
