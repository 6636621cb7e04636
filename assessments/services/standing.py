"""Whether a building's latest result can be relied on."""

from django.db.models import F, Q

from assessments.models import Assessment, EstimateConfirmation, Standing
from assessments.records.assessment import Record
from assessments.screening import RULE_VERSION
from assessments.services.records import fingerprint
from buildings.models import Building
from core.access import Capability, require
from core.errors import ConflictError, StaleError
from core.history import acting, record
from core.i18n import Message
from core.models import User
from core.staleness import CITY_REVISION, city_revision

NOT_CURRENT = Message(
    "The building, a map or a setting has changed. Wait for the new result, then try again."
)


def stale_condition() -> Q:
    """Selects the buildings that were never judged, or not since their inputs last changed."""
    return (
        Q(standing__isnull=True)
        | Q(standing__building_version__lt=F("version"))
        | Q(standing__city_revision__lt=CITY_REVISION)
        | ~Q(standing__rule_version=RULE_VERSION)
    )


def is_stale(building: Building) -> bool:
    return Building.objects.filter(stale_condition(), pk=building.pk).exists()


def locked_standing(building_id: int) -> Standing:
    """The current result, which stays current until the transaction ends."""
    city_revision(lock=True)
    building = Building.objects.select_for_update(no_key=True).get(pk=building_id)
    if is_stale(building):
        raise StaleError(NOT_CURRENT)
    return Standing.objects.select_related("assessment", "building").get(pk=building_id)


def confirmation_of(assessment: Assessment) -> EstimateConfirmation | None:
    """A confirmation outlives a new map, but not a change of the building's facts or of an estimate."""
    latest = EstimateConfirmation.objects.raw(  # plain SQL, since most buildings' pages ask
        """SELECT confirmation.* FROM assessments_estimateconfirmation AS confirmation
           JOIN assessments_assessment AS assessment ON assessment.id = confirmation.assessment_id
           WHERE assessment.building_id = %s AND confirmation.fingerprint = %s
           ORDER BY confirmation.id DESC LIMIT 1""",
        [assessment.building_id, _estimates_fingerprint(assessment)],
    )
    return next(iter(latest), None)


def latest_record(building: Building) -> Record | None:
    """None if it has never been judged."""
    return building.standing.assessment.typed_record if hasattr(building, "standing") else None


def unconfirmed_estimates(assessment: Assessment) -> list[str]:
    estimated = assessment.typed_record["estimated"]
    return estimated if estimated and not confirmation_of(assessment) else []


def confirm_estimates(user: User, assessment_id: int, note: str = "") -> EstimateConfirmation:
    require(user, Capability.EDIT)
    with acting(user, note):
        assessment = Assessment.objects.get(pk=assessment_id)
        if locked_standing(assessment.building_id).assessment_id != assessment.pk:
            raise StaleError(NOT_CURRENT)
        names = unconfirmed_estimates(assessment)
        if not names:
            raise ConflictError(Message("There is no estimate left to confirm."))
        message = Message("The estimated inputs were confirmed.")
        record(
            "judgement.confirmed", message, assessment.building_id, assessment_id=assessment.pk, fields=names
        )
        return EstimateConfirmation.objects.create(
            assessment=assessment, fingerprint=_estimates_fingerprint(assessment), user=user, note=note
        )


def _estimates_fingerprint(assessment: Assessment) -> str:
    judged = assessment.typed_record
    return fingerprint([judged["inputs"], {name: judged["site"].get(name) for name in judged["estimated"]}])
