import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.assessments.secondary.cases import REGISTERED, example
from tests.factories import make_building


@pytest.fixture
def assigned_building(official, consultant, run_jobs):
    """The example building, judged and assigned to the consultant's firm."""
    from assessments.services.assignments import assign
    from assessments.services.judging import judge_buildings

    building = make_building(official, geometry=shapely.Point(136.85, 35.09), **REGISTERED)
    judge_buildings([building.pk])
    assign(official, [building.pk], consultant.firm)
    return building


@pytest.fixture
def calculation_file():
    return SimpleUploadedFile("計算書.pdf", b"%PDF-1.7 calculation")


@pytest.fixture
def version_of(assigned_building, consultant, official, run_jobs):
    """Saves a version of the example building, and takes it as far as the given state."""
    from assessments.services import reviews, submissions

    def save(state="draft", document=None, attachments=()):
        entry = submissions.Entry(assigned_building.pk, document or example())
        [version] = submissions.save_drafts(consultant, [entry], attachments)
        if state != "draft":
            submissions.submit(consultant, [version.pk])
        if state == "accepted":
            keys = [warning["key"] for warning in version.preview["review"]["warnings"]]
            reviews.accept(official, version.pk, acknowledged=keys)
        run_jobs()
        version.refresh_from_db()
        return version

    return save


@pytest.fixture
def standing(assigned_building):
    from assessments.models import Standing

    return lambda: Standing.objects.get(pk=assigned_building.pk)


@pytest.fixture
def edit(assigned_building, official, run_jobs):
    from buildings.services.register import update_building

    def change(**values):
        assigned_building.refresh_from_db()
        update_building(official, assigned_building.pk, assigned_building.version, values)
        run_jobs()

    return change


@pytest.fixture
def english():
    from core.i18n import in_language

    with in_language("en"):
        yield
