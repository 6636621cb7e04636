"""A study's input, on the same tables as the form for structural data."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from assessments.workbook.assembly import Spot, Typed, entered
from assessments.workbook.study_layout import StudyAssembly, StudyLayout, Topic
from frontend.forms.submission_form import CaseForm, Part, posted_rows, typed_rows


class StudyForm(CaseForm):
    def __init__(self, layout: StudyLayout, face_names: Sequence[str], typed: Typed) -> None:
        super().__init__(typed)
        self.layout, self.face_names = layout, face_names

    @classmethod
    def showing(
        cls, layout: StudyLayout, face_names: Sequence[str], values: Mapping[str, Any]
    ) -> "StudyForm":
        return cls(layout, face_names, typed_rows(layout.rows_of(values)))

    @classmethod
    def sent(cls, layout: StudyLayout, face_names: Sequence[str], data: Mapping[str, Any]) -> "StudyForm":
        return cls(layout, face_names, posted_rows(data, layout.own, layout.row_tables))

    def assembly(self) -> StudyAssembly:
        return StudyAssembly(self.typed, self._place, layout=self.layout, face_names=self.face_names)

    def parts(self) -> list[Part]:
        filled = list(entered(self.typed))
        return [self._topic(topic, filled) for topic in self.layout.topics]

    def _topic(self, topic: Topic, filled: list[Spot]) -> Part:
        [own] = self.typed[self.layout.own]
        inputs = [self._input(column, column.key, own, column.heading) for column in topic.columns]
        in_use = any(each.value for each in inputs) or any(spot.table in topic.tables for spot in filled)
        return Part(
            topic.key, topic.title, topic.lead, [], inputs, list(map(self._shown, topic.tables)), in_use
        )


class StudyUploadForm(forms.Form):
    workbook = forms.FileField(
        label=_("The filled workbook"), widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods"})
    )
