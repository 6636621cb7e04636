import pytest
from django.urls import reverse

from assessments.models import Study
from buildings.services.register import update_building
from tests.assessments.secondary.cases import example
from tests.frontend.pages import form_of, page_of, report_text, text_of


def form_url(submission, method="study", query=""):
    return reverse("study-add", args=[submission.pk, method]) + query


def filled_form(response):
    """Without the blank rows that the script copies."""
    return {name: value for name, value in form_of(response).items() if "ROW" not in name}


@pytest.mark.parametrize("role", ["official", "consultant"])
def test_the_prefilled_form_runs_as_it_is(accepted, client_of, run_jobs, request, role):
    client, url = client_of(request.getfixturevalue(role)), form_url(accepted, query="?start=weight")
    entry = reverse(
        "building-detail" if role == "official" else "assignment-detail", args=[accepted.building_id]
    )
    assert page_of(client.get(entry)).xpath("//a[@href=$url]", url=form_url(accepted))

    job_url = client.post(url, filled_form(client.get(url))).url
    run_jobs()

    [result_url] = page_of(client.get(job_url)).xpath("//*[@id='job']/@data-next")
    assert "This change helps" in text_of(client.get(result_url), "//*[@id='finding']")
    assert "Better This change helps" in text_of(client.get(entry), "//*[@id='studies']")


def test_a_refusal_names_its_cell_and_keeps_what_was_typed(accepted, official, client_of):
    typed = {"title": "案", "added_weights-0-storey": "９", "added_weights-0-weight_kn": "1,000"}
    typed |= {"added_openings-0-face": "up", "added_openings-0-area_m2": "5"}
    response = client_of(official).post(form_url(accepted), typed)
    assert page_of(response).xpath("//*[@aria-invalid]/@name") == [
        "added_weights-0-storey",
        "added_openings-0-face",
    ]
    assert typed.items() <= form_of(response).items()


def test_an_earlier_study_prefills_the_next(accepted, official, client_of, run_study, run_jobs):
    changes = example("study")["changes"]
    first, client = run_study(accepted, changes=changes, title="First"), client_of(official)
    url = form_url(accepted, query=f"?from={first.pk}")
    client.post(url, filled_form(client.get(url)))
    run_jobs()
    again = Study.objects.exclude(pk=first.pk).get()
    assert (again.title, again.document) == (first.title, first.document)


def test_a_fragility_study_needs_no_typing_and_names_its_assumptions(accepted, official, client_of, run_jobs):
    client, url = client_of(official), form_url(accepted, "fragility")
    client.post(url, filled_form(client.get(url)))
    run_jobs()
    response = client.get(reverse("study-detail", args=[Study.objects.get().pk]))
    assert "assumed, not measured" in text_of(response, "//*[@id='finding']")
    assert "Fragility curves" in text_of(response, "//main//figure")
    assert "generalised pressure" in text_of(response)


def test_page_and_reports_say_that_the_depth_has_changed(accepted, official, viewer, client_of, run_study):
    study, building, client = (
        run_study(accepted, start="weight", title="Ballast"),
        accepted.building,
        client_of(viewer),
    )
    assert not text_of(client.get(reverse("study-detail", args=[study.pk])), "//*[@id='changed']")
    update_building(official, building.pk, building.version, {"depth_m": 4.0})

    page = client.get(reverse("study-detail", args=[study.pk]))
    own = report_text(client.get(reverse("study-report", args=[study.pk])))
    whole = report_text(client.get(reverse("assessment-report", args=[building.standing.assessment_id])))

    assert "try again" not in text_of(page)
    for text in (text_of(page), own, whole):
        assert all(
            words in text for words in ("Ballast", "This change helps", "4.00 m today", "never changes")
        )


@pytest.mark.parametrize(("name", "depth_m"), [("secondary_isolated", 2.0), ("secondary_steel", 3.0)])
def test_the_buildings_page_draws_special_structures(
    assigned_building, version_of, official, client_of, name, depth_m
):
    values = {"depth_m": depth_m, "structure": "steel" if "steel" in name else "rc"}
    update_building(official, assigned_building.pk, assigned_building.version, values)
    version_of("accepted", example(name))
    page = page_of(client_of(official).get(reverse("building-detail", args=[assigned_building.pk])))
    assert page.xpath("//*[@id='structure']//figure")


def test_the_api_starts_lists_and_reads_a_study(accepted, consultant, viewer, api_of, run_jobs):
    api, changes = api_of(consultant), {"added_weights": [{"storey": 0, "weight_kn": 500}]}
    started = api.post(
        reverse("api-study-list"), {"submission": accepted.pk, "method": "study", "changes": changes}
    )
    assert started.status_code == 202
    run_jobs()
    pk = api.get(reverse("api-job-detail", args=[started.json()["id"]])).json()["result"]["study"]

    reader = api_of(viewer)
    study = reader.get(reverse("api-study-detail", args=[pk])).json()
    weights_kn = study["result"]["weights_kn"]
    assert (weights_kn["before"][0], weights_kn["after"][0], study["changes_since"]) == (7000, 7500, [])
    listed = [
        reader.get(reverse("api-study-list"), {"building": n}).json() for n in (accepted.building_id, 10**9)
    ]
    assert [[each["id"] for each in page["results"]] for page in listed] == [[pk], []]
    assert reader.get(reverse("api-study-report", args=[pk]))["Content-Type"] == "application/pdf"


@pytest.mark.parametrize(
    ("sent", "named"),
    [
        ({"method": "fragility", "changes": {}}, "changes"),
        ({"method": "fragility", "assumptions": []}, "assumptions"),
        ({"method": "fragility", "assumptions": {"samples": 10**9}}, "assumptions.samples"),
        ({"method": "secondary"}, "method"),
    ],
)
def test_the_api_names_what_is_wrong(accepted, official, api_of, sent, named):
    response = api_of(official).post(reverse("api-study-list"), {"submission": accepted.pk, **sent})
    assert response.status_code == 400
    assert f'"{named}"' in response.content.decode()
