from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from assessments.records.assessment import SetAside as StoredSetAside
from assessments.records.judgement import Judgement, Signature
from assessments.records.versions import read_judgement
from buildings.models import Building
from core.models import Firm, StoredFile


class Assignment(models.Model):
    """The firm that the city has asked for a building's structural data. Its changes are in the history."""

    building = models.OneToOneField(Building, models.PROTECT, primary_key=True, related_name="assignment")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="assignments")
    note = models.TextField(blank=True)
    assigned_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    assigned_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.building}: {self.firm}"


class SubmissionState(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("submission", "Draft")
    SUBMITTED = "submitted", pgettext_lazy("submission", "Waiting for review")
    ACCEPTED = "accepted", pgettext_lazy("submission", "Accepted")
    RETURNED = "returned", pgettext_lazy("submission", "Returned")
    SUPERSEDED = "superseded", pgettext_lazy("submission", "Replaced")


class Submission(models.Model):
    """One version of a building's structural data.

    The database lets only its state move forward, with who moved it: a correction is a new version.
    """

    building = models.ForeignKey(Building, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()  # counts the building's versions
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="submissions")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(db_default=Now())
    document = models.JSONField()  # a case of `takadai judge`, without the values that the city gives
    sha256 = models.CharField(max_length=64)  # of the document, as compact JSON with sorted keys
    preview = models.JSONField()  # the judgement that the consultant saw; read it through `typed_preview`

    state = models.CharField(max_length=20, choices=SubmissionState, default=SubmissionState.DRAFT)
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["building", "number"], name="submission_number_is_unique"),
            models.UniqueConstraint(
                fields=["building", "state"],
                condition=Q(state__in=["draft", "submitted", "accepted"]),
                name="one_draft_one_waiting_and_one_accepted_submission",
            ),
            models.CheckConstraint(
                condition=Q(state__in=SubmissionState.values), name="submission_has_a_known_state"
            ),
        ]
        indexes = [models.Index(fields=["state"], name="submission_by_state")]

    def __str__(self) -> str:
        return f"S-{self.pk}"

    @property
    def typed_preview(self) -> Judgement:
        return read_judgement(self.preview)

    @property
    def progress(self) -> str:
        """The state, or `withdrawn` or `closed` where its reviews tell more."""
        if self.state not in (SubmissionState.RETURNED, SubmissionState.SUPERSEDED):
            return self.state
        decisions = [review.accepted for review in self.reviews.all()]
        if self.state == SubmissionState.RETURNED:
            return "withdrawn" if any(decisions) else self.state
        return "closed" if decisions == [False] else self.state


class SubmissionFile(models.Model):
    """A calculation document, or the workbook that the data came from. Only a draft can gain or lose one."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    is_source = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.file)


class Review(models.Model):
    """An official's decision on a submission. An acceptance can later be followed by a return."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="reviews")
    accepted = models.BooleanField()
    status = models.CharField(max_length=20, blank=True, db_default="")  # the version's then, if recorded
    comment = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(db_default=Now())

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.submission} {self.user}"


class _Signed(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    user_name = models.TextField()  # as it was, so that renaming an account changes no record
    created_at = models.DateTimeField(db_default=Now())

    class Meta:
        abstract = True

    @property
    def signature(self) -> Signature:
        return {"by": self.user_name, "at": timezone.localtime(self.created_at).isoformat(timespec="seconds")}


class Acknowledgement(_Signed):
    """An official's word that they have looked into one warning of the reviewer's sheet."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="acknowledgements")
    warning = models.JSONField()  # as the sheet gave it

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.submission} {self.warning['key']}"


class SetAside(_Signed):
    """An approver's decision that a withdrawn or replaced version stops counting against its building."""

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="set_aside")
    reason = models.TextField()

    def __str__(self) -> str:
        return f"{self.submission} {self.user}"

    def to_json(self) -> StoredSetAside:
        return {
            "submission_id": self.submission_id,
            "number": self.submission.number,
            "reason": self.reason,
            **self.signature,
        }
