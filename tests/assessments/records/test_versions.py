"""The readers, on the rows that past releases stored."""

import pytest

from assessments.explain import primary, primary_verdict
from assessments.explain.secondary_record import explain_judgement
from assessments.explain.worklist import gaps_of
from assessments.records.assessment import Record
from assessments.records.judgement import Judgement
from assessments.records.versions import STEPS, UnknownVersionError, read_judgement, read_record
from assessments.reports.calculation import calculation_sections, report_sections
from assessments.screening import RULE_VERSION
from core.i18n import in_language
from tests.assessments.records.rows import DUMPS, check, released, seeded_records

each_release = pytest.mark.parametrize("dump", DUMPS, ids=lambda path: path.name)


def holds(whole, part):
    """Whether every stored value is still there, in its place."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    return whole == part


def test_every_version_has_a_reader_and_every_past_one_real_rows():
    past = {row["rule_version"] for dump in DUMPS for row in released(dump, "record")}
    assert set(STEPS) == past | {RULE_VERSION}


@pytest.mark.slow
@each_release
@pytest.mark.parametrize(
    ("column", "read", "kind"), [("record", read_record, Record), ("preview", read_judgement, Judgement)]
)
def test_an_old_row_reads_as_todays_type_and_keeps_every_value(dump, column, read, kind):
    rows = released(dump, column)
    documents = list(map(read, rows))
    check(kind, documents)
    assert rows == released(dump, column)
    assert all(map(holds, documents, rows))
    assert list(map(read, documents)) == documents


def test_todays_rows_gain_nothing(judgements):
    for row in seeded_records(1, count=50):
        assert read_record(row) == row | {"sources": {}, "overrides": {}}
    assert list(map(read_judgement, judgements)) == judgements


@each_release
def test_a_program_may_explain_an_old_row_without_reading_it(dump):
    rows = released(dump, "record")
    kinds = {(row["tsunami"], row["seismic"], row["refuge"], "secondary" in row): row for row in rows}
    explainers = [report_sections, calculation_sections, gaps_of, primary.explain_inputs]
    explainers += [primary_verdict.verdict, primary_verdict.tsunami_sentence]
    for row in kinds.values():
        for explain in explainers:
            assert repr(explain(row)) == repr(explain(read_record(row)))
    for row in released(dump, "preview"):
        assert repr(explain_judgement(row)) == repr(explain_judgement(read_judgement(row)))


@pytest.mark.parametrize("read", [read_record, read_judgement])
def test_a_later_version_is_refused(read):
    with in_language("en"), pytest.raises(UnknownVersionError, match=r"rule version 99.*update Takadai"):
        read({"rule_version": "99"})
