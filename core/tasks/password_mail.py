from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.utils import translation

from core.accounts.recovery import password_path
from core.i18n import gettext as _
from core.i18n import translatable
from core.jobs import RunningJob, handler
from core.models import User


@handler("mail_password_link", title=translatable("E-mail with a password link"))
def mail_password_link(job: RunningJob) -> dict[str, Any]:
    """The link is made here, so that it is stored nowhere."""
    user = User.objects.get(pk=job.params["user_id"])
    with translation.override(settings.LANGUAGE_CODE):
        subject = "[Takadai] " + _("Set a new password")
        text = _(
            "This link sets a new password for %(name)s. It works once, within 24 hours. "
            "If you did not ask for it, do nothing."
        ) % {"name": user.username}
    send_mail(subject, f"{text}\n\n{settings.SITE_URL}{password_path(user)}\n", None, [user.email])
    return {}
