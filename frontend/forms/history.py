from django import forms
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

from core.models import User
from core.services.events import EventFilter


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class PastRegisterForm(forms.Form):
    day = forms.DateField(label=_("As it stood at the end of"), widget=DayInput(), required=False)
    q = forms.CharField(label=_("Name or address"), max_length=200, required=False)


def dress_for_page(events: EventFilter) -> None:
    """The API's filter, with date pickers and a list of people. A building or a job is chosen by a link."""
    authors = User.objects.filter(Exists(events.queryset.filter(actor=OuterRef("pk")))).order_by("username")
    actor = events.form.fields["actor"]
    actor.label = pgettext("history", "Who")
    actor.widget = forms.Select(choices=[("", _("All")), *((user.username, str(user)) for user in authors)])
    for name in ("since", "until"):
        events.form.fields[name].widget = DayInput()
    for name in ("building", "job"):
        events.form.fields[name].widget = forms.HiddenInput()
