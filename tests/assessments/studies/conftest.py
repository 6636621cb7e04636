import pytest

from assessments.models import Study
from assessments.services import studies
from tests.assessments.secondary.cases import changed
from tests.assessments.secondary.conftest import assigned_building, version_of  # noqa: F401

ON_A_FOOTING = {"foundation": {"type": "spread", "depth_m": 1.5, "weight_kn": 7000}} | {
    f"faces.{index}.pile_rows": [] for index in range(4)
}


@pytest.fixture
def accepted(version_of):  # noqa: F811
    """The example on a spread footing."""
    return version_of("accepted", changed(ON_A_FOOTING))


@pytest.fixture
def run_study(official, run_jobs):
    def run(submission, method="study", start="", user=official, **values):
        subject = studies.subject_of(user, submission.pk)
        studies.start(user, subject, method, subject.first_values(method, start) | values)
        run_jobs()
        return Study.objects.first()

    return run
