from core.jobs import periodic
from core.services.notifications import send_due_mail


@periodic(30)
def mail_notifications() -> None:
    send_due_mail()
