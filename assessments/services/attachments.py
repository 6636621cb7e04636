"""The calculation documents and drawings of a draft."""

from collections.abc import Sequence

from assessments.models import Submission, SubmissionFile
from core import files
from core.errors import InputError, Problem
from core.i18n import Message
from core.models import StoredFile, User

MOST_FILES = 30
MOST_BYTES = 200 * 2**20


def stored(user: User, attachments: Sequence[files.Source]) -> list[StoredFile]:
    _limit(len(attachments))
    saved = [files.store(user, each, max_bytes=MOST_BYTES) for each in attachments]
    if empty := [each for each in saved if not each.size_bytes]:
        raise InputError(*(Problem(Message("The file is empty."), file=each.name) for each in empty))
    return saved


def add(draft: Submission, new: Sequence[StoredFile], carried_over: Sequence[StoredFile] = ()) -> list[str]:
    """A new file is taken as the correction of an older one of its name. Returns the names replaced."""
    attached, names = draft.files.filter(is_source=False), {each.name for each in new}
    outdated = attached.filter(file__name__in=names).exclude(file__sha256__in=[each.sha256 for each in new])
    replaced = list(outdated.values_list("file__name", flat=True))
    outdated.delete()
    held = set(attached.values_list("file__sha256", flat=True))
    wanted = [*(each for each in carried_over if each.name not in names), *new]
    added = {each.sha256: each for each in wanted if each.sha256 not in held}
    _limit(len(held) + len(added))
    SubmissionFile.objects.bulk_create(SubmissionFile(submission=draft, file=each) for each in added.values())
    return replaced


def _limit(count: int) -> None:
    if count > MOST_FILES:
        text = Message("Attach at most %(limit)s files.", limit=MOST_FILES)
        raise InputError(Problem(text, field="attachments"))
