from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.models import Firm


class _ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class AttachmentsField(forms.FileField):
    """Several files at once, as a list."""

    widget = _ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [file for each in data or [None] if (file := clean_one(each, initial))]


class AttachForm(forms.Form):
    attachments = AttachmentsField(label=_("Calculation documents and drawings"))


class AssignForm(forms.Form):
    firm = forms.ModelChoiceField(Firm.objects.all(), label=_("Consulting firm"))
    note = forms.CharField(
        label=_("Message to the firm"),
        help_text=_(
            "For example the deadline, or where the drawings are kept. Other city staff can read it too."
        ),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
    )


class ReviewForm(forms.Form):
    comment = forms.CharField(
        label=_("Comment to the consultant"),
        help_text=_("Needed when you return it: say what to correct."),
        required=False,
        max_length=5000,
        widget=forms.Textarea({"rows": 3}),
    )
