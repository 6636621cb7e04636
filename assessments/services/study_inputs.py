"""Starting a study from what was typed into its form or its workbook."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from assessments.explain.saved_study import KIND_LABELS
from assessments.services import studies
from assessments.services.studies import Subject
from assessments.services.workbooks import read_upload
from assessments.workbook.assembly import Assembly
from assessments.workbook.marks import label_of_building
from assessments.workbook.study_book import read_study, write_study
from assessments.workbook.study_layout import LAYOUTS
from core.errors import InputError
from core.i18n import gettext as _


def face_names(subject: Subject) -> list[str]:
    return [face.name for face in subject.case.faces]


def _label(subject: Subject) -> str:
    return label_of_building(str(subject.submission.building), subject.submission.building_id)


def checked_values(subject: Subject, method: str, assembly: Assembly) -> dict[str, Any]:
    """What `studies.start` takes. Raises InputError with every problem, each at its cell."""
    values, problems = assembly.document or {}, list(assembly.problems)
    try:
        studies.checked(subject, method, values)
    except InputError as refusal:
        problems += map(assembly.locate, refusal.problems)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return values


def workbook(subject: Subject, method: str, values: Mapping[str, Any]) -> tuple[str, bytes]:
    """The file's name and content."""
    layout = LAYOUTS[method]
    content = write_study(layout, _label(subject), face_names(subject), layout.rows_of(values))
    return f"{_(KIND_LABELS[method])}_{subject.submission.building}.xlsx", content


def uploaded_values(subject: Subject, method: str, upload: UploadedFile) -> dict[str, Any]:
    read = partial(read_study, layout=LAYOUTS[method], label=_label(subject), face_names=face_names(subject))
    return checked_values(subject, method, read_upload(upload, read))
