from core.jobs import periodic
from designations.services import feed, reminders, review


@periodic(60 * 60)
def remind_of_expiry() -> None:
    reminders.send_reminders()


@periodic(24 * 60 * 60)
def announce_older_rules() -> None:
    """It matters at the scheduler's start, which follows every upgrade."""
    feed.announce_older_rules()


@periodic(60)
def watch_results() -> None:
    """Judging looks at its own results. This finds one that committed just as its building was designated."""
    review.watch_results(None)
