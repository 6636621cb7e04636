"""Forms for logging in and for one's own account."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate, password_validation
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.access import ROLE_CAPABILITIES, Capability, user_of
from core.accounts import tokens
from core.models import Role, User

MAX_PASSWORD_LENGTH = 1000
SCOPE_LABELS = {
    Capability.READ: _("Read the register"),
    Capability.READ_PRIVATE: _("Read unlocking arrangements"),
    Capability.EDIT: _("Edit buildings"),
    Capability.IMPORT: _("Import lists and maps"),
    Capability.SUBMIT: _("Submit structural data"),
    Capability.REVIEW: _("Review submissions"),
    Capability.PROPOSE: _("Propose designations"),
    Capability.APPROVE: _("Approve and revoke designations"),
    Capability.ADMINISTER: _("Manage the city's settings"),
}


def _password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=MAX_PASSWORD_LENGTH, widget=widget, **options)


class LoginForm(AuthenticationForm):
    password = _password_field(_("Password"), "current-password")
    error_messages = dict.fromkeys(
        ("invalid_login", "inactive"), _("The user name or the password is wrong.")
    )

    def confirm_login_allowed(self, user: Any) -> None:
        if user.role == Role.SYSTEM:
            raise self.get_invalid_login_error()


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Six-digit code"),
        max_length=60,
        widget=forms.TextInput(attrs={"autocomplete": "one-time-code", "spellcheck": "false"}),
    )


class AddressForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"), widget=forms.EmailInput({"autocomplete": "email"}))


class NewPasswordForm(forms.Form):
    new_password = _password_field(
        _("New password (12 characters or more)"),
        "new-password",
        help_text=_("A phrase of several words is strong and easy to remember."),
    )
    repeated = _password_field(_("The new password again"), "new-password")

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_new_password(self) -> str:
        password: str = self.cleaned_data["new_password"]
        password_validation.validate_password(password, self.user)
        return password

    def clean_repeated(self) -> str:
        if self.cleaned_data["repeated"] != self.data.get("new_password"):
            raise forms.ValidationError(_("The two passwords differ."))
        return ""


class ConfirmPasswordForm(forms.Form):
    """Asks again who is at the keyboard. A wrong answer counts towards the lockout."""

    password = _password_field(_("Your present password"), "current-password")

    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request

    def clean_password(self) -> str:
        username = user_of(self.request).username
        if not authenticate(self.request, username=username, password=self.cleaned_data["password"]):
            raise forms.ValidationError(_("The password is wrong."))
        return ""


class ChangePasswordForm(ConfirmPasswordForm, NewPasswordForm):
    field_order = ["password"]

    def __init__(self, request: HttpRequest, data: Any) -> None:
        super().__init__(request, user_of(request), data)


class EnrolForm(ConfirmPasswordForm, CodeForm):
    pass


class TokenForm(ConfirmPasswordForm):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
    days = forms.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=tokens.MAX_DAYS, initial=tokens.DEFAULT_DAYS
    )

    def __init__(self, request: HttpRequest, owner: User, data: Any) -> None:
        super().__init__(request, data, initial={"scopes": [Capability.READ]})
        offered = [item for item in SCOPE_LABELS.items() if item[0] in ROLE_CAPABILITIES[owner.role]]
        self.fields["scopes"] = forms.MultipleChoiceField(
            label=_("What it may do"), choices=offered, widget=forms.CheckboxSelectMultiple
        )
        self.order_fields(["name", "scopes", "days"])
