"""A stored message outlives a change of its wording."""

import io

import pytest
from django.core.management import CommandError, call_command

from config.translations import read_catalogue, release, tidy
from core import i18n
from core.i18n import Message

OLD, NEW = "Row %(row)s is void.", "Row %(row)s is empty."


@pytest.fixture
def catalogue(tmp_path, monkeypatch):
    """Call it to make these entries the whole catalogue, in which the old wording is released."""

    def use(entries):
        directory = tmp_path / str(len(list(tmp_path.iterdir())))
        directory.mkdir()
        (directory / "a.po").write_text(entries, encoding="utf-8")
        release(directory, [i18n.first_code(OLD)])
        monkeypatch.setattr(i18n, "CATALOGUE_DIR", directory)
        return directory

    return use


def reworded(text):
    return f'#. code: {i18n.first_code(OLD)}\nmsgid "{text}"\nmsgstr "空"\n'


def test_rows_with_and_without_a_code_follow_each_rewording(catalogue):
    rows = [Message(OLD, row=3).to_json(), {"text": OLD, "params": {"row": 3}}]
    catalogue(reworded(NEW))
    rows.append(Message(NEW, row=3).to_json())
    assert rows[0]["code"] == rows[2]["code"]
    assert [Message.from_json(row) for row in rows] == [Message(NEW, row=3)] * 3
    catalogue(reworded("Nothing in row %(row)s."))
    assert {Message.from_json(row).text for row in rows} == {"Nothing in row %(row)s."}


def test_a_wording_that_needs_another_figure_leaves_old_rows_as_they_were(catalogue):
    catalogue(reworded("Row %(row)s of %(sheet)s is empty."))
    assert Message.from_json({"text": OLD, "params": {"row": 3}}) == Message(OLD, row=3)


def test_the_check_names_a_released_code_that_no_entry_carries(catalogue):
    directory, output = catalogue(f'msgid "{NEW}"\nmsgstr "%(row)s"\n'), io.StringIO()
    with pytest.raises(CommandError):
        call_command("check_translations", directory, stdout=output)
    assert f"#. code: {i18n.first_code(OLD)}" in output.getvalue()


def test_tidying_keeps_a_released_message_that_the_source_no_longer_has(catalogue):
    directory = catalogue(f'msgid "{OLD}"\nmsgstr "甲"\n\nmsgid "unused"\nmsgstr "乙"\n')
    tidy(directory, set())
    assert list(read_catalogue(directory)) == [("", OLD)]
