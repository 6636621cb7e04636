from core.jobs import periodic
from designations.services import reminders, review


@periodic(60 * 60)
def remind_of_expiry() -> None:
    reminders.send_reminders()


@periodic(60)
def watch_results() -> None:
    """Judging looks at its own results. This finds one that committed just as its building was designated."""
    review.watch_results(None)
