from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.forms.submissions import AttachmentsField


class AttachmentsForm(forms.Form):
    attachments = AttachmentsField(
        label=_("Calculation documents and drawings"),
        help_text=_("You can choose several files at once. More can be added before you submit."),
        required=False,
    )
    keep_attachments = forms.BooleanField(
        label=_("Keep the attachments of the last version"), required=False, initial=True
    )

    def offer_keeping(self, has_earlier_files: bool) -> None:
        if not has_earlier_files:
            del self.fields["keep_attachments"]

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
