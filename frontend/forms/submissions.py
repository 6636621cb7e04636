from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models import Firm


class _ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class AttachmentsField(forms.FileField):
    """Several files at once, as a list."""

    widget = _ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if empty := [each.name for each in data or () if not each.size]:
            raise forms.ValidationError([f"{name}: {gettext('The file is empty.')}" for name in empty])
        clean_one = super().clean
        return [file for each in data or [None] if (file := clean_one(each, initial))]


class AttachForm(forms.Form):
    attachments = AttachmentsField(
        label=_("Calculation documents and drawings"),
        help_text=_("A file replaces an attachment of the same name."),
    )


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


class SeenForm(forms.Form):
    """A decision, with the `Position.etag` of the page that it was made on."""

    seen = forms.IntegerField(required=False, widget=forms.HiddenInput)


def _prose(label: Any, help_text: Any, required: bool) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(
        label=label, help_text=help_text, required=required, max_length=5000, widget=widget
    )


class _KeysField(forms.MultipleChoiceField):
    def valid_value(self, value: str) -> bool:
        """The service knows which keys there are."""
        return True


class ReviewForm(SeenForm):
    acknowledged = _KeysField(required=False)
    comment = _prose(
        _("Comment to the consultant"), _("Needed when you return it: say what to correct."), False
    )


class WithdrawalForm(SeenForm):
    comment = _prose(_("Why it is withdrawn"), _("The consultant can read it."), True)


class SetAsideForm(SeenForm):
    reason = _prose(
        _("Why this result does not hold"), _("Everyone who sees the building can read it."), True
    )
