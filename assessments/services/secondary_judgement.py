"""Lets each building's accepted submission set its tsunami status, at the city's present site values."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from assessments.cases.at_site import Site, judge_at_site
from assessments.engine.status import Status
from assessments.models import Submission, SubmissionState
from assessments.services.records import Record
from core.models import CitySettings
from core.sql import among


def with_accepted_submissions(records: Mapping[int, Record]) -> dict[int, Record]:
    once_accepted = Submission.objects.filter(
        building_id__in=among(records),
        state__in=(SubmissionState.ACCEPTED, SubmissionState.SUPERSEDED),
        reviews__accepted=True,
    )
    versions = defaultdict(list)
    for submission in once_accepted.select_related("building").order_by("-number"):
        if records[submission.building_id]["tsunami"] != Status.NOT_INUNDATED:
            versions[submission.building_id].append(submission)
    return {**records, **{pk: _judged(records[pk], newest_first) for pk, newest_first in versions.items()}}


def _judged(record: Record, newest_first: Sequence[Submission]) -> Record:
    """No simpler check undoes a secondary failure, even if the version that replaced it is withdrawn."""
    newest = newest_first[0]
    judged = _with_submission(record, newest) if newest.state == SubmissionState.ACCEPTED else record
    detailed = next((each for each in newest_first if each.document["method"] == "secondary"), None)
    if judged["tsunami"] == Status.PASS and detailed and detailed.state == SubmissionState.SUPERSEDED:
        earlier = _with_submission(record, detailed)
        return earlier if earlier["tsunami"] == Status.FAIL else judged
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
            "primary_status": record["tsunami"],
        },
    }
