"""One's own account: password, two-step login and API tokens."""

import segno
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.access import NOT_ALLOWED, Capability, can, requires, user_of
from core.accounts import recovery, second_factor, sessions, tokens
from core.errors import ForbiddenError
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import Token, User
from frontend.forms.accounts import ChangePasswordForm, ConfirmPasswordForm, EnrolForm, TokenForm
from frontend.forms.rendering import problems_on
from frontend.layout.extensions import NavGroup, NavItem
from frontend.views.common.form_pages import form_page, posted


@requires(Capability.SIGNED_IN)
def account(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    context = {
        "is_enrolled": second_factor.is_enrolled(user),
        "codes_left": user.recovery_codes.count(),
        "tokens": user.tokens.all(),
    }
    return render(request, "accounts/account.html", context)


@requires(Capability.SIGNED_IN)
def change_password(request: HttpRequest) -> HttpResponse:
    form = ChangePasswordForm(request, posted(request))
    if form.is_valid():
        recovery.set_password(form.user, form.cleaned_data["new_password"])
        update_session_auth_hash(request, form.user)
        messages.success(request, _("Your password is changed. Your other sessions have been logged out."))
        return redirect("account")
    return form_page(request, form, _("Change password"), _("Change password"), back=reverse("account"))


@requires(Capability.SIGNED_IN)
def set_up_second_factor(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if second_factor.is_enrolled(user):
        return redirect("account")
    form = EnrolForm(request, posted(request))
    if form.is_valid():
        with problems_on(form):
            codes = second_factor.enrol(user, form.cleaned_data["code"])
            request.session.cycle_key()
            request.session[sessions.VERIFIED] = True
            return render(request, "accounts/recovery_codes.html", {"codes": codes})
    device = second_factor.pending_device(user)
    return form_page(
        request,
        form,
        _("Set up two-step login"),
        _("Turn on two-step login"),
        "accounts/second_factor.html",
        qr_code=segno.make(device.config_url).svg_data_uri(scale=4, light="#fff"),
        key=second_factor.typed_key(device),
        plain=second_factor.is_required(user),
    )


@requires(Capability.SIGNED_IN)
def renew_recovery_codes(request: HttpRequest) -> HttpResponse:
    form = ConfirmPasswordForm(request, posted(request))
    if form.is_valid():
        with problems_on(form):
            codes = second_factor.renew_recovery_codes(user_of(request))
            return render(request, "accounts/recovery_codes.html", {"codes": codes})
    title, lead = _("Make new recovery codes"), _("The codes that you have now will stop working.")
    return form_page(request, form, title, title, lead=lead, back=reverse("account"))


@requires(Capability.SIGNED_IN)
def remove_second_factor(request: HttpRequest) -> HttpResponse:
    form = ConfirmPasswordForm(request, posted(request))
    if form.is_valid():
        second_factor.remove(user_of(request), user_of(request))
        request.session[sessions.VERIFIED] = False
        return redirect("account")
    title = _("Remove two-step login")
    lead = _("Do this when you change your telephone, then set it up again with the new one.")
    return form_page(request, form, title, title, lead=lead, back=reverse("account"), danger=True)


def _page_of(request: HttpRequest, owner: User) -> str:
    return reverse("account") if owner == request.user else reverse("user-detail", args=[owner.pk])


@requires(Capability.SIGNED_IN)
def add_token(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    user = user_of(request)
    owner = user if pk is None else get_object_or_404(User, pk=pk)
    if not tokens.may_issue(user, owner):
        raise ForbiddenError(NOT_ALLOWED)
    form, back = TokenForm(request, owner, posted(request)), _page_of(request, owner)
    if form.is_valid():
        values = form.cleaned_data
        secret = tokens.issue_token(user, owner, values["name"], values["scopes"], values["days"])
        return render(request, "accounts/new_token.html", {"secret": secret, "back": back})
    lead = _("A program that holds the token acts as %(name)s.") % {"name": owner}
    return form_page(request, form, _("Issue an API token"), _("Issue an API token"), lead=lead, back=back)


@requires(Capability.SIGNED_IN)
@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    token = get_object_or_404(Token if can(user, Capability.ADMINISTER) else user.tokens.all(), pk=pk)
    tokens.revoke_token(user, token)
    messages.success(request, _("The token is revoked."))
    return redirect(_page_of(request, token.user))


nav_items = [NavItem(translatable("My account"), "account", None, NavGroup.ACCOUNT, order=10)]
