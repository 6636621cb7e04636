from django import forms
from django.utils.translation import gettext_lazy as _

from core.errors import Problem
from core.i18n import Message
from frontend.forms.submissions import AttachmentsField


class AttachmentsForm(forms.Form):
    attachments = AttachmentsField(
        label=_("Calculation documents and drawings"),
        help_text=_(
            "You can choose several files at once. Each replaces an attachment of the same name, and you can "
            "add or remove files before you submit."
        ),
        required=False,
    )
    keep_attachments = forms.BooleanField(
        label=_("Keep the attachments of the last version"), required=False, initial=True
    )

    def offer_keeping(self, has_earlier_files: bool) -> None:
        if not has_earlier_files:
            del self.fields["keep_attachments"]

    @property
    def problems(self) -> list[Problem]:
        """For the summary at the top of the page: the field itself is far below."""
        return [
            Problem(
                Message("%(field)s: %(problem)s", field=str(self["attachments"].label), problem=str(error))
            )
            for error in self.errors.get("attachments", ())
        ]

    @property
    def has_attachment(self) -> bool:
        """The page's script asks for a check before it sends the attachments, and says if there are any."""
        chosen = self.cleaned_data.get("attachments") or self.cleaned_data.get("keep_attachments")
        return bool(chosen or self.data.get("will_attach"))


class UploadForm(AttachmentsForm):
    workbook = forms.FileField(
        label=_("The filled workbook"),
        help_text=_("Excel (.xlsx, .xls) or LibreOffice (.ods)."),
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods"}),
    )
    field_order = ["workbook"]
