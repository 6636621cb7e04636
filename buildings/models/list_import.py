from __future__ import annotations

import numpy as np
from django.conf import settings
from django.db import models

from buildings.fields import SOURCES
from buildings.importing.merging import Fact, fact_from_json, label_of, shown
from buildings.importing.plan import OUTCOME_LABELS, Outcome
from core.arrays import Ints
from core.errors import Problem
from core.i18n import Message, gettext, translatable
from core.models import Job, StoredFile

STATUS_LABELS = {
    "working": translatable("In progress", "import"),
    "needs_answers": translatable("Needs your answer", "import"),
    "failed": translatable("Not imported", "import"),
    "checked": translatable("Checked, not yet imported", "import"),
    "committed": translatable("Imported", "import"),
    "reverted": translatable("Reverted", "import"),
}


class ListImport(models.Model):
    """One uploaded building list, from its preview to its commit and perhaps its revert."""

    class State(models.TextChoices):
        DRAFT = "draft"
        CHECKED = "checked"
        COMMITTED = "committed"
        REVERTED = "reverted"

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    version = models.PositiveIntegerField(default=1)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    options = models.JSONField(default=dict)  # ListOptions; empty until someone, or a saved layout, sets any
    as_designated = models.BooleanField(default=False)

    signature = models.CharField(max_length=64, blank=True)  # of the headings, to find a saved layout
    layout = models.JSONField(default=dict)  # what was detected, and each column's first values
    stored_questions = models.JSONField(default=list)  # why the file cannot be read with these options
    stored_notes = models.JSONField(default=list)
    counts = models.JSONField(default=dict)  # Outcome → number of lines
    digest = models.CharField(max_length=64, blank=True)  # of the plan that was shown

    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")  # the latest
    commit_job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    revert_job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    committed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file.name

    def building_ids(self, *outcomes: Outcome) -> Ints:
        found = self.lines.filter(outcome__in=outcomes, building_id__isnull=False).order_by()
        return np.fromiter(found.values_list("building_id", flat=True).iterator(), np.int64)

    @property
    def is_busy(self) -> bool:
        return self.job is not None and not self.job.is_finished

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.DRAFT, self.State.CHECKED)

    @property
    def status(self) -> str:
        """A key of STATUS_LABELS."""
        if self.is_busy:
            return "working"
        if self.state == self.State.DRAFT:
            return "needs_answers" if self.stored_questions else "failed"
        return self.state

    @property
    def status_label(self) -> str:
        return gettext(STATUS_LABELS[self.status])

    @property
    def questions(self) -> list[Problem]:
        """What stands in the way: the reader's questions, or why the latest job failed."""
        return [Problem.from_json(stored) for stored in self.stored_questions] or (
            self.job.problems if self.job else []
        )

    @property
    def notes(self) -> list[Message]:
        return [Message.from_json(stored) for stored in self.stored_notes]

    @property
    def warnings(self) -> list[Message]:
        """Those of the notes that may make a result wrong."""
        return [Message.from_json(stored) for stored in self.layout.get("warnings", ())]

    @property
    def saved_settings(self) -> list[Message]:
        """Those of the notes that tell of a saved layout."""
        return [Message.from_json(stored) for stored in self.layout.get("saved", {}).get("notes", ())]

    @property
    def writes_anything(self) -> bool:
        return bool(self.counts.get(Outcome.ADDED) or self.counts.get(Outcome.CHANGED))

    @property
    def summary(self) -> Message:
        if self.state == self.State.REVERTED:
            return Message(
                "Withdrawn: %(withdrawn)s. Put back: %(restored)s. Later work that was kept: %(kept)s.",
                **{key: self.counts.get(key, 0) for key in ("withdrawn", "restored", "kept")},
            )
        return Message(
            "Added: %(added)s. Changed: %(changed)s. Unchanged: %(unchanged)s. Skipped: %(skipped)s.",
            **{key: self.counts.get(key, 0) for key in ("added", "changed", "unchanged", "skipped")},
        )


class ImportLine(models.Model):
    """What an import does with one row, or has to say about it. A revert works from these."""

    # An import is never deleted, and checking the key would slow a city-wide one.
    list_import = models.ForeignKey(
        ListImport, models.DO_NOTHING, related_name="lines", db_constraint=False, db_index=False
    )
    outcome = models.CharField(max_length=10)
    row = models.IntegerField(null=True)
    name = models.TextField()
    building_id = models.BigIntegerField(null=True)
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["list_import", "outcome", "id"], name="import_line_by_outcome")]

    def __str__(self) -> str:
        return f"{self.outcome} {self.name}"

    @property
    def outcome_label(self) -> str:
        return gettext(OUTCOME_LABELS[Outcome(self.outcome)])

    @property
    def problem(self) -> Problem | None:
        return Problem.from_json(self.details["problem"]) if "problem" in self.details else None

    @property
    def changes(self) -> dict[str, tuple[Fact, Fact]]:
        return {
            name: (fact_from_json(name, before), fact_from_json(name, after))
            for name, (before, after) in self.details.get("changes", {}).items()
        }

    @property
    def sentences(self) -> list[str]:
        changes = [
            f"{label_of(name)}: {shown(name, before.value)} → {shown(name, after.value)}"
            + (_source_change(before, after) if before.value == after.value else "")
            for name, (before, after) in self.changes.items()
        ]
        return [str(self.problem.message), *changes] if self.problem else changes


def _source_change(before: Fact, after: Fact) -> str:
    """For a list that confirms an estimate, and for the revert of that."""
    labels = [gettext(SOURCES[fact.source]) for fact in (before, after) if fact.source]
    return f" ({' → '.join(labels)})" if len(set(labels)) == 2 else ""


class SavedLayout(models.Model):
    """A person's corrections, used again for the next file that has the same headings."""

    signature = models.CharField(max_length=64, unique=True)
    options = models.JSONField()

    def __str__(self) -> str:
        return self.signature
