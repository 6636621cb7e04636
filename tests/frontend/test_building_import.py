import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from buildings.models import Building, ListImport
from buildings.readers import read_buildings


class Wizard:
    """Fills in each page's form as a browser would."""

    def __init__(self, client, run_jobs):
        self.client, self.run_jobs = client, run_jobs

    def upload(self, content):
        file = SimpleUploadedFile("一覧.csv", content.encode("cp932"))
        return self.settle(self.client.post(reverse("building-import"), {"file": file}))

    def submit(self, **changes):
        form = self.page.context["form"]
        shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
        return self.settle(self.client.post(self.page.request["PATH_INFO"], shown | changes))

    def settle(self, answer):
        if answer.status_code == 302:
            assert self.client.get(answer.url, follow=True).status_code == 200
            self.run_jobs()
            answer = self.client.get(answer.url, follow=True)
        self.page = answer
        return answer.content.decode()


@pytest.fixture
def wizard(client_of, official, run_jobs):
    return Wizard(client_of(official), run_jobs)


def test_from_upload_to_commit_and_revert(wizard):
    columns = wizard.upload("一覧\n名称,階数,深さ,浸水深\n<b>甲,たくさん,12,250\n")
    assert '<option value="cp932" selected>' in columns
    assert wizard.page.context["form"]["header_row"].value() == 2
    preview = wizard.submit(column_2="short_side_m", unit_depth_m="cm")
    assert "Nothing is saved yet" in preview
    assert "B3" in preview
    assert "<b>甲" not in preview
    assert not Building.objects.exists()
    assert "was imported" in wizard.submit()
    assert Building.objects.values_list("short_side_m", "depth_m").get() == (12, 2.5)
    upload = ListImport.objects.get()
    revert = wizard.client.post(
        reverse("building-import-revert", args=[upload.pk]), {"version": upload.version}
    )
    assert "was reverted" in wizard.settle(revert)
    assert not Building.objects.active().exists()

    wizard.upload("名称,階数,深さ,浸水深\n乙,3,15,100\n")
    assert wizard.page.context["form"]["column_2"].value() == "short_side_m"


def test_questions_are_asked_until_the_file_can_be_read(wizard):
    assert "coordinate system" in wizard.upload("名称,X,Y\n甲,-100000,-25000\n")
    assert "Choose the axis order" in wizard.submit(crs="EPSG:6675")
    assert "Nothing is saved yet" in wizard.submit(axis_order="north-east")


def test_another_header_row_shows_the_columns_again(wizard):
    wizard.upload("名称,階数\n甲,3\n乙,4\n")
    assert "What each column holds" in wizard.submit(header_row=0)
    assert "no rows follow" in wizard.submit(header_row=9)
    assert "was understood" in wizard.submit(header_row=1)


def test_two_columns_for_one_field_are_refused_and_the_choices_kept(wizard):
    wizard.upload("名称,階数,他\n甲,3,4\n")
    assert "already the column" in wizard.submit(column_2="storeys")
    assert wizard.page.context["form"]["column_2"].value() == "storeys"


def test_a_second_tab_is_told(wizard):
    wizard.upload("名称,階数,他\n甲,3,4\n")
    first_tab = wizard.page
    wizard.submit(column_2="capacity")
    wizard.page = first_tab
    assert "Someone else has changed this" in wizard.submit(column_2="height_m")


def test_a_file_that_is_no_table_says_so(wizard):
    assert "save it as .xlsx or CSV" in wizard.upload("%PDF-1.7")


@pytest.mark.parametrize("language", ["ja", "en"])
def test_the_empty_list_reads_back_once_filled_in(db, client_of, official, tmp_path, language):
    path = tmp_path / "list.xlsx"
    path.write_bytes(b"".join(client_of(official, language).get(reverse("building-import-template"))))
    book = openpyxl.load_workbook(path)
    book.active.append(["A-1", "甲"])
    book.save(path)
    assert len(read_buildings(path).detected.columns) == book.active.max_column
