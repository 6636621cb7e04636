from enum import StrEnum

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Now

from assessments.models import Assessment
from buildings.models import Building
from core.i18n import gettext, translatable
from core.models import User


class Basis(StrEnum):
    EMERGENCY_SITE = "emergency_site"  # 指定緊急避難場所: Basic Act on Disaster Management, article 49-4
    EVACUATION_FACILITY = "evacuation_facility"  # 指定避難施設: Tsunami-Resilient Communities Act, article 56
    AGREEMENT = "agreement"  # 協定
    UNRECORDED = "unrecorded"  # only for a designation that came with a list


class State(StrEnum):
    PROPOSED = "proposed"
    RETURNED = "returned"
    WITHDRAWN = "withdrawn"
    DESIGNATED = "designated"
    REVOKED = "revoked"
    SUPERSEDED = "superseded"  # it predated any check, and an approved designation has taken its place


BASIS_NAMES: dict[str, str] = {
    Basis.EMERGENCY_SITE: translatable("Designated emergency evacuation site", "basis"),
    Basis.EVACUATION_FACILITY: translatable("Designated evacuation facility", "basis"),
    Basis.AGREEMENT: translatable("By agreement", "basis"),
    Basis.UNRECORDED: translatable("Basis not recorded", "basis"),
}
STATE_NAMES: dict[str, str] = {
    State.PROPOSED: translatable("Awaiting approval", "designation"),
    State.RETURNED: translatable("Returned", "designation"),
    State.WITHDRAWN: translatable("Withdrawn", "designation"),
    State.DESIGNATED: translatable("Designated", "designation"),
    State.REVOKED: translatable("Revoked", "designation"),
    State.SUPERSEDED: translatable("Replaced on confirmation", "designation"),
}
PROPOSABLE_BASES = (Basis.EMERGENCY_SITE, Basis.EVACUATION_FACILITY, Basis.AGREEMENT)
CONFIRMED = Q(state="designated", assessment__isnull=False, under_review=False)


def _must(name: str, condition: Q) -> models.CheckConstraint:
    return models.CheckConstraint(condition=condition, name=f"designation_{name}")


def _one_at_a_time(state: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(
        fields=["building", "basis"], condition=Q(state=state), name=f"designation_{state}_once"
    )


class Designation(models.Model):
    """One building on one basis, from proposal to revocation. Without an assessment it predates any check.

    A trigger allows only the workflow's steps, repeats the main conditions of approval, and moves `version`.
    """

    building = models.ForeignKey(Building, models.PROTECT, related_name="designations")
    basis = models.CharField(max_length=20)
    state = models.CharField(max_length=20)
    assessment = models.ForeignKey(Assessment, models.PROTECT, null=True, related_name="+")
    in_warning_zone = models.BooleanField(default=False)  # 津波災害警戒区域, as the proposer states it
    note = models.TextField(blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(db_default=Now())

    # The answer to the proposal: approved, returned or withdrawn.
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decision_reason = models.TextField(blank=True)
    designated_on = models.DateField(null=True)

    # Revoked or superseded.
    ended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    ended_at = models.DateTimeField(null=True)
    end_reason = models.TextField(blank=True)

    # The latest result that was looked at for a turn; see designations.services.review.
    watched = models.ForeignKey(Assessment, models.PROTECT, null=True, related_name="+")
    under_review = models.BooleanField(default=False)
    version = models.PositiveIntegerField(db_default=1)
    changed_at = models.DateTimeField(db_default=Now())

    class Meta:
        constraints = [
            _must("has_known_codes", Q(basis__in=list(map(str, Basis)), state__in=list(map(str, State)))),
            _one_at_a_time("proposed"),
            _one_at_a_time("designated"),
            _must(
                "is_proposed_or_pre_existing",
                (Q(assessment__isnull=False, created_by__isnull=False) & ~Q(basis="unrecorded"))
                | Q(assessment__isnull=True, state__in=["designated", "revoked", "superseded"]),
            ),
            _must(
                "is_decided_by_a_second_person",
                Q(assessment__isnull=True)
                | Q(state__in=["proposed", "withdrawn"])
                | (Q(decided_by__isnull=False, decided_at__isnull=False) & ~Q(decided_by=F("created_by"))),
            ),
            _must("is_returned_with_a_reason", ~Q(state="returned", decision_reason="")),
            _must(
                "is_revoked_with_a_reason",
                ~Q(state="revoked") | (Q(ended_by__isnull=False, ended_at__isnull=False) & ~Q(end_reason="")),
            ),
        ]

    def __str__(self) -> str:
        return f"D-{self.pk}"

    @property
    def is_pre_existing(self) -> bool:
        return self.assessment_id is None

    @property
    def _is_stale(self) -> bool:
        """Of its building's result, which `services.lists.designations` annotates."""
        return getattr(self, "stale", False)

    @property
    def is_confirmed(self) -> bool:
        """In force, approved on a passing result, and with nothing against it since."""
        is_doubted = self.under_review or self._is_stale
        return self.state == State.DESIGNATED and not self.is_pre_existing and not is_doubted

    @property
    def basis_name(self) -> str:
        return gettext(BASIS_NAMES[self.basis])

    @property
    def state_name(self) -> str:
        return gettext(STATE_NAMES[self.state])

    @property
    def confirmation_name(self) -> str:
        if self.under_review:
            return gettext(translatable("Needs review", "designation"))
        if self.is_pre_existing:
            return gettext(translatable("Unconfirmed", "designation"))
        return gettext(
            translatable("Being judged again") if self._is_stale else translatable("Confirmed", "designation")
        )
