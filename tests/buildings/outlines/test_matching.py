import io
import json

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from buildings.models import Building, Outline, OutlineLayer, OutlineMatch
from buildings.readers.plateau_layers import OutlineReader
from buildings.services import outline_layers, outline_matches
from buildings.services.list_imports import import_list
from buildings.services.outline_matches import Choice
from buildings.services.register import update_building
from core.errors import ConflictError, ForbiddenError, InputError, StaleError
from core.models import Event
from tests.buildings.outlines.packages import FLATS, HOUSE, block, model, point, tsunami, write_folder
from tests.factories import make_building
from tests.frontend.pages import text_of
from tests.hazard.builders import geojson, square, write


def listed(**values):
    return make_building(**{"name": "港住宅", "geometry": point(0, 40), "storeys": 6} | values)


def proposal_for(building):
    return outline_matches.proposals_for(Building.objects.filter(pk=building.pk))[0]


def confirm(user, building, outline_id, despite_doubts=False):
    building.refresh_from_db()
    outline_matches.confirm(user, Choice(building.pk, building.version, outline_id), despite_doubts)
    building.refresh_from_db()


def test_a_block_40_m_off_is_preferred_to_the_house_under_the_point(upload):
    _house, flats, _far = upload(
        HOUSE | {"outline": block(0, 40, 9, 7)}, FLATS, FLATS | {"outline": block(300)}
    )
    proposal = proposal_for(listed())
    assert (proposal.best.id, proposal.is_clear, len(proposal.options)) == (flats, True, 2)
    assert proposal.best.distance_m == pytest.approx(40 - 13 / 2, abs=0.3)


@pytest.mark.parametrize(
    ("outlines", "entry"),
    [
        pytest.param([FLATS], {"storeys": None, "geometry": point()}, id="only the place agrees"),
        pytest.param([FLATS, FLATS | {"outline": block(0, 90)}], {}, id="two like blocks"),
        pytest.param([FLATS, {"outline": block(0, 90)}], {}, id="a block of which nothing is known"),
        pytest.param([FLATS], {"structure": "steel"}, id="another structure"),
        pytest.param([FLATS], {"completion_year": 1970}, id="rebuilt"),
        pytest.param([FLATS | {"name": "港住宅集会所"}], {}, id="an annex's name"),
        pytest.param([FLATS | {"height_m": 8}], {}, id="too low"),
        pytest.param([FLATS | {"more": tsunami(rank=3)}], {"depth_m": 1.0}, id="deeper than listed"),
        pytest.param([FLATS], {"geometry": point(0, 70)}, id="far"),
        pytest.param([FLATS | {"name": "港住宅"}], {"geometry": None}, id="no position"),
    ],
)
def test_a_doubtful_match_is_never_confirmed_in_bulk(upload, official, outlines, entry):
    first, *_others = upload(*outlines)
    building = listed(**entry)
    assert list(outline_matches.waiting()) == [building]
    assert outline_matches.clear_proposals() == ([], None)
    assert outline_matches.confirm_clear(official, [Choice(building.pk, building.version, first)]) == []


def test_a_name_tells_like_blocks_apart(upload):
    named, _other = upload(FLATS | {"name": "港　住宅"}, FLATS | {"outline": block(0, 45)})
    proposal = proposal_for(listed())
    assert (proposal.best.id, proposal.is_clear) == (named, True)


def test_two_entries_do_not_get_one_outline_unawares(upload, official):
    (flats,) = upload(FLATS)
    further, nearer = listed(), listed(name="浜住宅", geometry=point(0, 10))
    choices = [Choice(building.pk, building.version, flats) for building in (further, nearer)]
    assert outline_matches.confirm_clear(official, choices) == [nearer.pk]
    assert "“浜住宅” already has" in str(proposal_for(further).best.doubts[0])


def test_confirming_fills_only_gaps_is_audited_and_judges_again(upload, official, run_jobs):
    (flats,) = upload(FLATS | {"more": tsunami(depth=1.0)})
    building = listed(height_m=18.0)
    confirm(official, building, flats)
    run_jobs()
    assert (building.height_m, building.structure, building.depth_m) == (18.0, "rc", 1.0)
    filled = {name for name, source in building.sources.items() if source == "plateau"}
    assert filled == {"geometry", "use", "structure", "completion_year", "depth_m"}
    standing = building.standing
    estimated = ["use", "structure", "short_side_m", "depth_m", "completion_year"]
    assert (standing.tsunami, standing.assessment.record["estimated"]) == ("pass", estimated)
    assert standing.assessment.record["primary"]["short_side_m"] == pytest.approx(13, abs=0.02)
    events = Event.objects.filter(building_id=building.pk, actor=official).values_list("kind", flat=True)
    assert {"building.changed", "building.outline_confirmed"} <= set(events)
    assert not outline_matches.waiting().exists()


def test_a_disagreement_must_be_acknowledged_and_stays_on_the_page(upload, official, client_of):
    (flats,) = upload(FLATS)
    building = listed(storeys=3, unread={"structure": "RC造一部？"})
    with pytest.raises(InputError, match="may be another building"):
        confirm(official, building, flats)
    confirm(official, building, flats, despite_doubts=True)
    assert (building.storeys, building.structure) == (3, "")
    page = text_of(client_of(official).get(f"/buildings/{building.pk}/"))
    assert "Storeys is 3 in the register, but 6 here." in page


def test_an_unread_rank_goes_with_the_outline_and_blocks_a_pass(upload, official, run_jobs):
    (flats,) = upload(FLATS | {"more": tsunami(rankOrg=1)})
    confirm(official, building := listed(), flats)
    run_jobs()
    assert (building.unread, building.standing.tsunami) == ({"depth_m": "rankOrg=1"}, "incomplete")


def test_undoing_takes_back_all_but_later_work(upload, official):
    (flats,) = upload(FLATS)
    confirm(official, building := listed(), flats)
    with pytest.raises(ConflictError):
        confirm(official, building, flats)
    update_building(official, building.pk, building.version, {"structure": "src"})
    outline_layers.remove_layer(official, OutlineLayer.objects.get().pk)
    outline_matches.undo(official, building.pk)
    building.refresh_from_db()
    assert shapely.from_wkb(bytes(building.geometry.wkb)) == point(0, 40)
    assert (building.use, building.completion_year, building.structure) == ("", None, "src")
    assert set(building.sources.values()) == {"entered"}


@pytest.mark.parametrize(("typed_m", "left_m"), [(13.0, None), (12.6, None), (9.5, 9.5)])
def test_undoing_takes_back_a_short_side_that_was_read_off_the_outline(upload, official, typed_m, left_m):
    (flats,) = upload(FLATS)
    confirm(official, building := listed(), flats)
    update_building(official, building.pk, building.version, {"short_side_m": typed_m})
    outline_matches.undo(official, building.pk)
    building.refresh_from_db()
    assert building.short_side_m == left_m


def test_undoing_leaves_a_short_side_that_was_known_before(upload, official):
    (flats,) = upload(FLATS)
    confirm(official, building := listed(short_side_m=13.0), flats)
    outline_matches.undo(official, building.pk)
    building.refresh_from_db()
    assert building.short_side_m == 13


def test_a_layer_gives_basements_and_keeps_a_broad_use_as_a_question(tmp_path):
    facts = [{"階数": "地上5階地下2階", "用途": "402"}, {"階数": "3", "用途": "事務所"}]
    features = [
        {"type": "Feature", "properties": one, "geometry": block(east=60 * n).__geo_interface__}
        for n, one in enumerate(facts)
    ]
    (path := tmp_path / "a.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    ((hall, office),) = OutlineReader(path, path.name).chunks(lambda _done, _total: None)
    assert (hall.values, hall.unread) == ({"storeys": 5, "basement_storeys": 2}, {"use": "402"})
    assert (office.values, office.unread) == ({"storeys": 3, "use": "office"}, {})


def test_a_changed_building_a_far_outline_and_a_viewer_are_refused(upload, official, viewer):
    flats, far = upload(FLATS, FLATS | {"outline": block(500)})
    building = listed()
    with pytest.raises(StaleError):
        outline_matches.confirm(official, Choice(building.pk, building.version + 1, flats))
    with pytest.raises(InputError, match="not near"):
        confirm(official, building, far, despite_doubts=True)
    with pytest.raises(ForbiddenError):
        confirm(viewer, building, flats)
    assert not OutlineMatch.objects.exists()


def test_a_rejected_building_waits_again_once_there_are_new_outlines(upload, official):
    upload(HOUSE)
    building = listed()
    outline_matches.reject(official, building.pk, building.version)
    assert not outline_matches.waiting().exists()
    upload(FLATS)
    assert list(outline_matches.waiting()) == [building]


@pytest.mark.parametrize("heading", ["名称", "管理番号"])
def test_importing_the_list_again_keeps_the_confirmed_outline(upload, official, tmp_path, heading):
    (flats,) = upload(FLATS)
    place = point(0, 80)
    path = write(tmp_path, f"{heading},緯度,経度,階数\n港住宅,{place.y},{place.x},6\n", "list.csv")
    import_list(official, path)
    confirm(official, building := Building.objects.get(), flats, despite_doubts=True)
    assert import_list(official, path).counts == {"unchanged": 1}
    assert Building.objects.get().geometry == building.geometry
    assert building.geometry.geom_type == "Polygon"


def test_plateau_imports_as_a_list_under_its_own_source(official, tmp_path):
    path = write(tmp_path, model(FLATS, HOUSE | {"outline": block(60)}), "a.gml")
    assert import_list(official, path).counts == {"added": 2}
    assert {source for b in Building.objects.all() for source in b.sources.values()} == {"plateau"}
    assert import_list(official, path).counts == {"unchanged": 2}


def test_a_folder_by_command_keeps_its_code_lists_and_is_stored_once(db, tmp_path):
    twice = {"key": "same", "more": tsunami(rankOrg=1)}
    folder = write_folder(tmp_path / "city", model(twice, twice), rankOrg=("1m以上2m未満",))
    for _ in range(2):
        call_command("import_outlines", folder, stdout=(out := io.StringIO()), stderr=io.StringIO())
    assert out.getvalue().startswith("Outlines read from city.zip: 1.")
    assert Outline.objects.get().facts == {"depth_m": 2, "depth_lower_m": 1}
    assert not Building.objects.exists()


def test_a_file_that_breaks_half_way_leaves_nothing(official, run_jobs, tmp_path):
    job = outline_layers.start_import(official, write(tmp_path, model(*[{}] * 2100)[:-99], "a.gml"))
    run_jobs()
    job.refresh_from_db()
    assert (job.state, Outline.objects.count(), OutlineLayer.objects.count()) == ("failed", 0, 0)


def test_a_polygon_layer_through_the_api(official, api_of, run_jobs):
    api, building = api_of(official), listed()
    features = [(square(0, 0, 20), {"階数": "6", "構造": "RC造"}), (shapely.Point(0, 0), {})]
    file = SimpleUploadedFile("家屋.geojson", geojson(features).encode())
    assert api.post("/api/v1/outline-layers/", {"file": file}, format="multipart").status_code == 202
    (job,) = run_jobs()
    assert "no usable outline: 1" in str(job.warnings[0])
    (proposal,) = api.get("/api/v1/outline-matches/").json()["results"]
    assert proposal["is_clear"]
    url, decision = (
        f"/api/v1/buildings/{building.pk}/outline-match/",
        {"outline_id": proposal["options"][0]["id"]},
    )
    assert api.post(url, decision, headers={"If-Match": '"7"'}).status_code == 412
    assert api.post(url, decision, headers={"If-Match": '"1"'}).json()["decision"] == "confirmed"
    building.refresh_from_db()
    assert (building.structure, building.sources["geometry"]) == ("rc", "layer")
    assert api.delete(url).status_code == 204
    choice = {"building_id": building.pk, "version": api.get(url).json()["version"]} | decision
    assert api.post("/api/v1/outline-matches/", {"matches": [choice]}).json() == {"confirmed": [building.pk]}
    (layer,) = api.get("/api/v1/outline-layers/").json()["results"]
    assert api.delete(f"/api/v1/outline-layers/{layer['id']}/").status_code == 204
    assert not Outline.objects.exists()


def test_a_tick_for_one_outline_does_not_vouch_for_another(upload, official, client_of):
    first, second = upload(FLATS, FLATS | {"outline": block(0, 60)})
    client, building = client_of(official), listed(storeys=5)
    url, sent = f"/buildings/{building.pk}/outline-match/", {"version": 1, "outline": first}
    assert "may be another building" in text_of(client.post(url, sent | {"checked": second}))
    assert client.post(url, sent | {"checked": first}).status_code == 302
