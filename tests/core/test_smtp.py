"""Mail through Django's SMTP client, to a server that the test starts on loopback."""

import base64
import email.policy
import socketserver
import threading

import pytest

from core.accounts import recovery
from core.i18n import Message
from core.models import Notification
from core.services import notifications

pytestmark = pytest.mark.django_db


class Session(socketserver.StreamRequestHandler):
    def handle(self):
        self.server.connections += 1
        self.reply(self.server.greeting)
        for line in self.rfile:
            self.reply(self.answer(line.decode().strip()))

    def reply(self, text):
        self.wfile.write(f"{text}\r\n".encode())

    def answer(self, command):
        verb, _, argument = command.partition(" ")
        match verb.upper():
            case "EHLO":
                return "250-localhost\r\n250 AUTH PLAIN"
            case "AUTH":
                self.server.login = base64.b64decode(argument.split()[1])
                return "235 accepted"
            case "RCPT":
                return self.server.refusals.get(argument.partition("<")[2].rstrip(">"), "250 ok")
            case "DATA":
                self.reply("354 go on")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.received.append(email.message_from_bytes(content, policy=email.policy.default))
        return "221 bye" if verb.upper() == "QUIT" else "250 ok"


@pytest.fixture
def smtp(settings):
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Session) as server:
        server.daemon_threads = True
        server.greeting, server.refusals, server.received, server.connections = "220 ready", {}, [], 0
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "takadai", "relay password"
        settings.EMAIL_ENABLED, settings.EMAIL_USE_TLS = True, False
        settings.SITE_URL = "https://takadai.example"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def notify(make_user):
    def to(*names):
        for name in names:
            user = make_user("official", name, email=f"{name}@city.example")
            notifications.notify([user], Message("%(name)s", name="髙台ビルの指定"), "/buildings/1/")
        notifications.send_due_mail()

    return to


def still_due():
    return sorted(Notification.objects.filter(mail_due=True).values_list("user__username", flat=True))


def test_a_notification_arrives_in_japanese_with_a_whole_link(smtp, notify):
    notify("bousai")
    (mail,) = smtp.received
    assert (mail["To"], mail["Subject"]) == ("bousai@city.example", "[Takadai] 髙台ビルの指定")
    assert mail.get_content().split() == ["髙台ビルの指定", "https://takadai.example/buildings/1/"]
    assert smtp.login == b"\0takadai\0relay password"


def test_a_password_link_arrives_and_works(smtp, make_user, run_jobs, client):
    recovery.mail_password_link(make_user("official", email="bousai@city.example").email)
    run_jobs()
    path = smtp.received[0].get_content().split()[-1].removeprefix("https://takadai.example")
    assert client.get(path, follow=True).context["validlink"]


def test_only_a_passing_refusal_is_tried_again_and_neither_holds_up_the_rest(smtp, notify):
    smtp.refusals = {"gone@city.example": "550 no such user", "full@city.example": "452 try later"}
    notify("gone", "full", "bousai")
    assert ([mail["To"] for mail in smtp.received], still_due()) == (["bousai@city.example"], ["full"])


def test_a_server_that_is_down_is_asked_once_a_round(smtp, notify):
    smtp.greeting = "421 closed for now"
    notify("first", "second")
    assert (smtp.connections, still_due()) == (1, ["first", "second"])
    smtp.greeting = "220 ready"
    notifications.send_due_mail()
    assert (len(smtp.received), still_due()) == (2, [])


def test_nothing_goes_in_the_clear_when_the_server_offers_no_encryption(smtp, notify, settings):
    settings.EMAIL_USE_TLS = True
    notify("bousai")
    assert (smtp.received, hasattr(smtp, "login"), still_due()) == ([], False, ["bousai"])
