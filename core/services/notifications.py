"""Notifications in the app, and by e-mail where SMTP is set."""

import logging
import smtplib
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.core.mail import send_mail
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from core.i18n import Message
from core.models import Notification, User

logger = logging.getLogger(__name__)
_SUBJECT_LENGTH = 60
_PERMANENT_FAILURE = 500  # SMTP replies from 400 ask for another try


def notify(users: Iterable[User], message: Message, url: str = "") -> None:
    """Mail is left to a worker, so that a slow mail server never holds up or undoes a decision."""
    Notification.objects.bulk_create(
        Notification(
            user=user,
            message=message.to_json(),
            url=url,
            mail_due=settings.EMAIL_ENABLED and bool(user.email),
        )
        for user in set(users)
    )


def unread(user: User) -> QuerySet[Notification]:
    return Notification.objects.filter(user=user, read_at=None)


def unread_count(user: User) -> int:
    with connection.cursor() as cursor:  # plain SQL, since every page asks
        cursor.execute(
            "SELECT count(*) FROM core_notification WHERE user_id = %s AND read_at IS NULL", [user.pk]
        )
        return int(cursor.fetchone()[0])


def mark_read(user: User, ids: Sequence[int] | None = None) -> None:
    notifications = unread(user) if ids is None else unread(user).filter(pk__in=ids)
    notifications.update(read_at=timezone.now())


def send_due_mail() -> None:
    """Mail stays due until the server takes it, or refuses it for good."""
    due = Notification.objects.filter(mail_due=True)
    for pk in due.order_by("pk").values_list("pk", flat=True):
        with transaction.atomic():
            if notification := due.select_for_update(skip_locked=True).filter(pk=pk).first():
                try:
                    due.filter(pk=pk).update(mail_due=not _is_settled(notification))
                except OSError as error:  # each further try could wait out the whole timeout
                    logger.warning("The mail server cannot be used: %s", error)
                    return


def _is_settled(notification: Notification) -> bool:
    try:
        _mail(notification)
    except smtplib.SMTPRecipientsRefused as error:
        codes = [code for code, _text in error.recipients.values()]
    except smtplib.SMTPDataError as error:
        codes = [error.smtp_code]
    else:
        return True
    logger.warning("The mail server refused notification %s with %s.", notification.pk, codes)
    return min(codes) >= _PERMANENT_FAILURE


def _mail(notification: Notification) -> None:
    with translation.override(settings.LANGUAGE_CODE):
        text = notification.text
    subject = "[Takadai] " + " ".join(text.split())[:_SUBJECT_LENGTH]  # a header holds no line break
    send_mail(subject, f"{text}\n\n{settings.SITE_URL}{notification.url}\n", None, [notification.user.email])
