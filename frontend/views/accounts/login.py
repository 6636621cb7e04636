"""Logging in and out, and getting back in without a password."""

from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme, urlencode
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from core.access import public
from core.accounts import lockout, recovery, second_factor, sessions
from core.i18n import gettext as _
from frontend.forms.accounts import AddressForm, CodeForm, LoginForm, NewPasswordForm
from frontend.views.common.form_pages import form_page, posted


def _destination(request: HttpRequest) -> str:
    wanted = request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"


def _locked(request: HttpRequest) -> HttpResponse:
    return render(request, settings.AXES_LOCKOUT_TEMPLATE, status=429)


@public
@sensitive_post_parameters()
def login(request: HttpRequest) -> HttpResponse:
    form = LoginForm(request, posted(request))
    if form.is_bound and lockout.is_locked(request, request.POST.get("username", "")):
        return _locked(request)  # so that endless attempts cannot fill the history
    if form.is_valid():
        user = form.get_user()
        if second_factor.is_enrolled(user):
            sessions.await_second_step(request, user)
            return redirect(f"{reverse('login-code')}?{urlencode({'next': _destination(request)})}")
        sessions.log_in(request, user, verified=False)
        return redirect(_destination(request))
    if form.non_field_errors():
        lockout.note_failure(request, form.cleaned_data["username"])
    return form_page(request, form, _("Log in"), _("Log in"), "accounts/login.html", plain=True)


@public
@sensitive_post_parameters()
def login_code(request: HttpRequest) -> HttpResponse:
    user = sessions.awaited_user(request)
    if user is None:
        return redirect("login")
    if lockout.is_locked(request, user.username):
        return _locked(request)
    form = CodeForm(posted(request))
    if form.is_valid():
        if second_factor.verify(user, form.cleaned_data["code"]):
            sessions.log_in(request, user, verified=True)
            return redirect(_destination(request))
        lockout.count_failure(request, user)
        form.add_error("code", str(second_factor.WRONG_CODE))
    lead = _("Enter the code that your authenticator app shows. Without the app, enter a recovery code.")
    return form_page(request, form, _("Two-step login"), _("Log in"), lead=lead, plain=True)


@public
@require_POST
def logout(request: HttpRequest) -> HttpResponse:
    auth.logout(request)
    return redirect("login")


@public
def password_forgotten(request: HttpRequest) -> HttpResponse:
    form = AddressForm(posted(request))
    if not settings.EMAIL_ENABLED:
        return render(request, "accounts/ask_admin.html")
    if form.is_valid():
        recovery.mail_password_link(form.cleaned_data["email"])
        messages.success(request, _("If an account has that address, a link is on its way to it."))
        return redirect("login")
    lead = _("We will send you a link with which to set a new password.")
    title = _("Forgot your password?")
    return form_page(request, form, title, _("Send the link"), lead=lead, plain=True, back=reverse("login"))


class SetPasswordView(auth_views.PasswordResetConfirmView):
    """Django checks the link, and moves its secret out of the address bar."""

    form_class: Any = NewPasswordForm
    template_name = "accounts/set_password.html"

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        recovery.set_password(form.user, form.cleaned_data["new_password"])
        auth.logout(self.request)
        messages.success(self.request, _("Your password is set. Please log in."))
        return redirect("login")
