import io

import lxml.html
import pypdf
import pytest
from django.urls import reverse

from core.i18n import in_language
from designations.services.pre_existing import adopt
from frontend.views.overview.dashboard_figures import Dashboard
from tests.designations.steps import designated, edit, judged, proposed

pytestmark = pytest.mark.django_db


@pytest.fixture
def city(official, approver):
    """Designated for 100 + 200 + 400 + 800 + 1,600 people, and three other buildings."""
    # Water 2.5 m deep reaches the first floor, so the second is too low and the third is high enough.
    designated(official, approver, capacity=100, refuge_floor="2階・3階", ward="港")
    stale = designated(official, approver, capacity=200, ward="港").building
    edit(official, stale, judge=False, storeys=7)
    earlier = [
        judged(capacity=400, ward="浜"),
        judged(capacity=800, short_side_m=6.0),
        judged(capacity=None, refuge_area_m2=1600.5, structure=""),
    ]
    adopt(official, [building.pk for building in earlier])
    proposed(official, capacity=5)
    judged(base_isolated=True, depth_m=3.0)
    judged(base_isolated=True, depth_m=0.0)
    judged(archived=True)


@in_language("ja")
def test_only_approved_current_passes_on_high_floors_count_as_safe(city, viewer):
    dashboard = Dashboard(viewer)
    assert (
        dashboard.headline == "指定済みの収容人数 3,100 人のうち、安全を確認できているのは 50 人（1%）です。"
    )
    assert [share.people for share in dashboard.shares] == [50, 50, 400, 800, 1600, 200]
    assert [queue.count for queue in dashboard.queues] == [1, 0, 0, 3, 0, 1, 0]
    assert [(ward.total.buildings, ward.safe.people_high_enough) for ward in dashboard.wards] == [
        (1, 0),
        (2, 50),
        (5, 0),
    ]


def test_each_figure_links_to_the_buildings_that_it_counted(city, viewer, client_of):
    client = client_of(viewer)
    page = client.get(reverse("dashboard"))
    dashboard, bands = page.context["city"], page.context["isolated"]
    assert [band.buildings for band in bands] == [0, 0, 1, 0, 0, 0]
    figures = [
        *bands,
        *(share.figure for share in dashboard.shares),
        *(figure for _, figure in dashboard.by_status + dashboard.by_tsunami),
        *(figure for ward in dashboard.wards for figure in (ward.total, ward.designated, ward.safe)),
    ]
    links = set(lxml.html.fromstring(page.text).xpath("//a/@href"))
    for figure in (figure for figure in figures if figure.buildings):
        url = f"{reverse('building-list')}?{figure.query}"
        assert url in links
        assert client.get(url).context["page"].paginator.count == figure.buildings, url


@pytest.mark.parametrize("language", ["ja", "en"])
def test_the_summary_is_one_page_however_many_wards_there_are(city, viewer, client_of, language):
    for number in range(12):
        judged(ward=f"とても長い名前の地区がここにあります第{number}")
    response = client_of(viewer, language).get(reverse("dashboard-summary"))
    (page,) = pypdf.PdfReader(io.BytesIO(response.getvalue())).pages
    assert "3,100" in page.extract_text()


def test_an_empty_city_is_told_what_to_do(viewer, client_of):
    assert "nothing to count yet" in client_of(viewer).get(reverse("dashboard")).text
    assert client_of(viewer).get(reverse("dashboard-summary")).status_code == 200


def test_places_on_unknown_floors_are_neither_safe_nor_lost(official, approver, viewer):
    designated(official, approver, capacity=100, refuge_floor="", refuge_height_m=12.0)
    dashboard = Dashboard(viewer)
    assert [share.people for share in dashboard.shares] == [0, 100]
    assert (dashboard.safe.places.lost, dashboard.safe.places.undetermined) == (0, 100)
