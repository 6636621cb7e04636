"""Forms with which an administrator manages accounts and firms."""

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Firm, Role

ROLE_DUTIES = {
    Role.VIEWER: _("Viewer: reads the register, results and history"),
    Role.OFFICIAL: _("Official: imports, edits, reviews submissions and proposes designations"),
    Role.APPROVER: _("Approver: approves, returns and revokes designations"),
    Role.CONSULTANT: _("Consultant: submits structural data for the buildings assigned to their firm"),
    Role.ADMIN: _("Administrator: manages users, tokens and the city's settings"),
    Role.SYSTEM: _("Other system: uses the API with a token, and cannot log in"),
}


class UserForm(forms.Form):
    display_name = forms.CharField(label=_("Name shown to others"), max_length=150, required=False)
    email = forms.EmailField(
        label=_("E-mail address"), required=False, help_text=_("Notifications are also sent here.")
    )
    role = forms.ChoiceField(
        label=pgettext_lazy("account", "Role"), choices=list(ROLE_DUTIES.items()), widget=forms.RadioSelect
    )
    firm = forms.ModelChoiceField(
        Firm.objects.all(),
        label=pgettext_lazy("account", "Firm"),
        required=False,
        help_text=_("For consultants only. Add firms on the list of users."),
    )


class AddUserForm(UserForm):
    username = forms.CharField(
        label=_("User name"), max_length=150, help_text=_("Used to log in. It cannot be changed later.")
    )
    field_order = ["username"]


class EditUserForm(UserForm):
    is_active = forms.BooleanField(
        label=_("The account is in use"),
        required=False,
        help_text=_("Untick this when someone leaves. Their name stays in the history."),
    )
    version = forms.IntegerField(widget=forms.HiddenInput)


class FirmForm(forms.Form):
    name = forms.CharField(label=_("Name of the firm"), max_length=200)
