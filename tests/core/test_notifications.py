import pytest

from core.i18n import Message
from core.services import notifications

pytestmark = pytest.mark.django_db


def test_mail_goes_once_and_a_line_break_stays_out_of_the_subject(make_user, settings, mailoutbox):
    settings.EMAIL_ENABLED = True
    users = [make_user("official", email="bousai@city.example"), make_user("approver")]
    notifications.notify(users, Message("%(name)s", name="港ビル\nBcc: x@city.example"), "/buildings/1/")
    notifications.send_due_mail()
    notifications.send_due_mail()
    (mail,) = mailoutbox
    assert (mail.recipients(), mail.subject) == (
        ["bousai@city.example"],
        "[Takadai] 港ビル Bcc: x@city.example",
    )
    assert mail.body.endswith("/buildings/1/\n")
    assert [notifications.unread(user).count() for user in users] == [1, 1]


def test_mail_that_the_server_refuses_is_tried_again(make_user, settings, mailoutbox, monkeypatch):
    settings.EMAIL_ENABLED = True
    notifications.notify([make_user("official", email="bousai@city.example")], Message("no load"))

    def refuse(*mail):
        raise ConnectionRefusedError

    with monkeypatch.context() as patch:
        patch.setattr(notifications, "send_mail", refuse)
        notifications.send_due_mail()
    notifications.send_due_mail()
    assert [mail.subject for mail in mailoutbox] == ["[Takadai] 荷重なし"]


def test_without_smtp_nothing_is_mailed(make_user, settings, mailoutbox):
    settings.EMAIL_ENABLED = False
    notifications.notify([make_user("official", email="bousai@city.example")], Message("no load"))
    notifications.send_due_mail()
    assert mailoutbox == []
