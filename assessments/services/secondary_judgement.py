"""Lets each building's accepted submission set its tsunami status, at the city's present site values."""

from collections.abc import Mapping

from assessments.cases.at_site import Site, judge_at_site
from assessments.engine.status import Status
from assessments.models import Submission, SubmissionState
from assessments.services.records import Record
from core.models import CitySettings


def with_accepted_submissions(records: Mapping[int, Record]) -> dict[int, Record]:
    accepted = Submission.objects.filter(state=SubmissionState.ACCEPTED, building_id__in=list(records))
    judged = dict(records)
    for submission in accepted.select_related("building"):
        record = records[submission.building_id]
        if record["tsunami"] != Status.NOT_INUNDATED:
            judged[submission.building_id] = _with_submission(record, submission)
    return judged


def _with_submission(record: Record, submission: Submission) -> Record:
    site = Site(record, submission.building.facts, CitySettings.current().velocity_allowed)
    judgement = judge_at_site(site, submission.document, submission.preview)
    lacking = ["depth_m"] if site.depth_m is None else ["structural_data"]
    missing_for = record["missing_for"] | {
        "tsunami": lacking if judgement["status"] == Status.INCOMPLETE else []
    }
    return record | {
        "tsunami": judgement["status"],
        "missing_for": missing_for,
        "missing": list(dict.fromkeys(name for names in missing_for.values() for name in names)),
        "estimated": [name for name in record["estimated"] if name != "short_side_m"],
        "secondary": judgement
        | {
            "submission_id": submission.pk,
            "number": submission.number,
            "sha256": submission.sha256,
            "ratios": judgement["result"] and judgement["result"]["ratios"],
            "written_for_depth_m": submission.preview["document"]["depth_m"],
            "primary_status": record["tsunami"],
        },
    }
