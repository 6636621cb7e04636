"""An administrator's pages for accounts and firms."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db.models import Count, Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.access import Capability, requires, user_of
from core.accounts import lockout, recovery, second_factor, users
from core.i18n import gettext as _
from core.i18n import translatable
from core.models import Authenticator, Firm, Role, User
from frontend.forms.rendering import problems_on
from frontend.forms.users import AddUserForm, EditUserForm, FirmForm
from frontend.layout.extensions import NavGroup, NavItem
from frontend.views.common.form_pages import form_page, posted


@requires(Capability.ADMINISTER)
def user_list(request: HttpRequest) -> HttpResponse:
    enrolled = Exists(Authenticator.objects.filter(user=OuterRef("pk"), confirmed=True))
    accounts = User.objects.select_related("firm").annotate(is_enrolled=enrolled)
    context = {
        "accounts": accounts.order_by("-is_active", "username"),
        "firms": Firm.objects.annotate(size=Count("consultants")).order_by("name"),
    }
    return render(request, "accounts/users.html", context)


@requires(Capability.ADMINISTER)
def add_user(request: HttpRequest) -> HttpResponse:
    form = AddUserForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            account = users.create_user(user_of(request), form.cleaned_data)
            if account.role == Role.SYSTEM:
                return redirect("user-token-add", account.pk)
            return _show_link(request, account)
    lead = _("You will get a link to hand over, with which they choose their own password.")
    return form_page(request, form, _("Add a user"), _("Add a user"), lead=lead, back=reverse("user-list"))


@requires(Capability.ADMINISTER)
def user_detail(request: HttpRequest, pk: int) -> HttpResponse:
    account = get_object_or_404(User, pk=pk)
    initial = {name: getattr(account, name) for name in (*users.EDITABLE, "version")}
    form = EditUserForm(posted(request), initial=initial)
    if form.is_valid():
        with problems_on(form):
            saved = users.update_user(user_of(request), pk, form.cleaned_data["version"], form.cleaned_data)
            if saved == request.user:
                update_session_auth_hash(request, saved)
            messages.success(request, _("The account is saved."))
            return redirect("user-list")
    context = {
        "account": account,
        "form": form,
        "tokens": account.tokens.all(),
        "is_locked": lockout.is_locked(request, account.username),
        "is_enrolled": second_factor.is_enrolled(account),
    }
    return render(request, "accounts/user.html", context)


def _show_link(request: HttpRequest, account: User) -> HttpResponse:
    link_path = recovery.issue_password_link(user_of(request), account)
    link = settings.PUBLIC_URL + link_path if settings.PUBLIC_URL else request.build_absolute_uri(link_path)
    return render(request, "accounts/password_link.html", {"account": account, "link": link})


@requires(Capability.ADMINISTER)
@require_POST
def issue_password_link(request: HttpRequest, pk: int) -> HttpResponse:
    return _show_link(request, get_object_or_404(User, pk=pk))


@requires(Capability.ADMINISTER)
@require_POST
def unlock(request: HttpRequest, pk: int) -> HttpResponse:
    recovery.unlock(user_of(request), get_object_or_404(User, pk=pk))
    messages.success(request, _("The account is unlocked."))
    return redirect("user-detail", pk)


@requires(Capability.ADMINISTER)
@require_POST
def reset_second_factor(request: HttpRequest, pk: int) -> HttpResponse:
    recovery.reset_second_factor(user_of(request), get_object_or_404(User, pk=pk))
    messages.success(request, _("Two-step login is removed. They can set it up again after logging in."))
    return redirect("user-detail", pk)


@requires(Capability.ADMINISTER)
def edit_firm(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    name = "" if pk is None else get_object_or_404(Firm, pk=pk).name
    form = FirmForm(posted(request), initial={"name": name})
    if form.is_valid():
        with problems_on(form):
            users.save_firm(user_of(request), form.cleaned_data["name"], pk)
            messages.success(request, _("The firm is saved."))
            return redirect("user-list")
    return form_page(request, form, name or _("Add a firm"), _("Save"), back=reverse("user-list"))


nav_items = [
    NavItem(translatable("Users and firms"), "user-list", Capability.ADMINISTER, NavGroup.ADMIN, order=20)
]
