"""Every route of this area."""

from django.urls import path

from core.access import Capability, public, requires
from frontend.views.accounts import account, login, users

urlpatterns = [
    path("account/", account.account, name="account"),
    path("account/password/", account.change_password, name="password-change"),
    path("account/two-step/", account.set_up_second_factor, name="second-factor-setup"),
    path("account/two-step/codes/", account.renew_recovery_codes, name="recovery-codes"),
    path("account/two-step/remove/", account.remove_second_factor, name="second-factor-remove"),
    path("account/tokens/add/", account.add_token, name="token-add"),
    path(
        "users/<int:pk>/tokens/add/",
        requires(Capability.ADMINISTER)(account.add_token),
        name="user-token-add",
    ),
    path("tokens/<int:pk>/revoke/", account.revoke_token, name="token-revoke"),
    path("login/", login.login, name="login"),
    path("login/code/", login.login_code, name="login-code"),
    path("login/forgotten/", login.password_forgotten, name="password-forgotten"),
    path("login/password/<uidb64>/<token>/", public(login.SetPasswordView.as_view()), name="password-set"),
    path("logout/", login.logout, name="logout"),
    path("users/", users.user_list, name="user-list"),
    path("users/add/", users.add_user, name="user-add"),
    path("users/<int:pk>/", users.user_detail, name="user-detail"),
    path("users/<int:pk>/password-link/", users.issue_password_link, name="user-password-link"),
    path("users/<int:pk>/unlock/", users.unlock, name="user-unlock"),
    path("users/<int:pk>/two-step/reset/", users.reset_second_factor, name="user-second-factor-reset"),
    path("firms/add/", users.edit_firm, name="firm-add"),
    path("firms/<int:pk>/", users.edit_firm, name="firm-edit"),
]
