"""Lets each building's accepted submissions set its tsunami status, at the city's present site values."""

from collections.abc import Mapping, Sequence

import shapely

from assessments.engine.status import Status
from assessments.models import Submission
from assessments.records.assessment import Record
from assessments.records.screening import REQUIREMENTS
from assessments.services.evidence import Evidence, governing, governing_judgement, once_accepted
from assessments.submitted.at_site import RegisteredSite
from core.models import CitySettings


def with_accepted_submissions(records: Mapping[int, Record]) -> dict[int, Record]:
    versions = once_accepted(records)
    return {**records, **{pk: _judged(records[pk], newest_first) for pk, newest_first in versions.items()}}


def _judged(record: Record, newest_first: Sequence[Submission]) -> Record:
    building = newest_first[0].building
    footprint = shapely.from_wkb(bytes(building.geometry.wkb)) if building.geometry else None
    site = RegisteredSite(
        record, building.facts, CitySettings.current().velocity_allowed, footprint=footprint
    )
    evidence = governing(site, newest_first)
    judged = _with_evidence(record, site, evidence) if evidence else record
    set_aside = [each.set_aside.to_json() for each in newest_first if hasattr(each, "set_aside")]
    return judged | {"set_aside": set_aside} if set_aside else judged


def _with_evidence(record: Record, site: RegisteredSite, evidence: Evidence) -> Record:
    submission, judgement = evidence.submission, governing_judgement(evidence)
    lacking = ["depth_m"] if site.depth_m is None else judgement.get("doubted", ["structural_data"])
    missing_for = record["missing_for"] | {"tsunami": lacking if evidence.status == Status.INCOMPLETE else []}
    return {
        **record,
        "tsunami": evidence.status,
        "missing_for": missing_for,
        "missing": list(
            dict.fromkeys(name for requirement in REQUIREMENTS for name in missing_for[requirement])
        ),
        # The engineer's figures replace the short side. Other estimates may bear on the site or the refuge.
        "estimated": [name for name in record["estimated"] if name != "short_side_m"],
        "secondary": {
            **judgement,
            "submission_id": submission.pk,
            "number": submission.number,
            "sha256": submission.sha256,
            "ratios": judgement["result"]["ratios"] if judgement["result"] else None,
            "primary_status": record["tsunami"],
        },
    }
