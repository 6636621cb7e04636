"""Forms of the designation workflow. The rules are in designations.services."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.i18n import gettext
from designations.models import Basis
from designations.models.designation import BASIS_NAMES
from designations.models.paperwork import PAPER_NAMES
from designations.models.review import CHANGE_NAMES
from frontend.forms.versioned import VersionedForm
from frontend.requests.parameters import is_id

MAX_TEXT = 2000
BASES = {
    Basis.EMERGENCY_SITE: _("Designated emergency evacuation site (Basic Act on Disaster Management)"),
    Basis.EVACUATION_FACILITY: _("Designated evacuation facility (Act on Tsunami-Resilient Communities)"),
    Basis.AGREEMENT: _("By agreement with the manager only"),
}


def seen_pairs(values: Iterable[str]) -> dict[int, int | None]:
    """Reads ticked rows, each "id" or "id:what the user saw of it"."""
    pairs = [value.partition(":") for value in values]
    if not all(is_id(part) for pk, _colon, seen in pairs for part in (pk, seen or "0")):
        raise BadRequest("A ticked row is not an id.")
    return {int(pk): int(seen) if seen else None for pk, _colon, seen in pairs}


def _text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=MAX_TEXT, widget=forms.Textarea({"rows": 3}), **options)


def _day(label: Any, **options: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date", "max": date.max.isoformat()}, format="%Y-%m-%d")
    return forms.DateField(label=label, widget=widget, **options)


def _one_of(label: Any, names: Mapping[str, str], **options: Any) -> forms.ChoiceField:
    def choices() -> list[tuple[str, str]]:
        return [(str(code), gettext(text)) for code, text in names.items()]

    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, **options)


class ProposalForm(forms.Form):
    basis = forms.ChoiceField(
        label=_("Basis of designation"),
        choices=[(str(basis), label) for basis, label in BASES.items()],
        initial=Basis.EMERGENCY_SITE.value,
        widget=forms.RadioSelect,
    )
    in_warning_zone = forms.BooleanField(
        label=_("It lies in a tsunami disaster warning zone"),
        required=False,
        help_text=_("Needed only for a designated evacuation facility."),
    )
    note = _text(_("Note for the approver"), required=False)


class ExistingForm(forms.Form):
    basis = _one_of(_("Basis of designation"), BASIS_NAMES, initial=Basis.UNRECORDED.value)
    designated_on = _day(
        _("Date of designation"), required=False, help_text=_("Leave blank if it is unknown.")
    )


class ReasonForm(forms.Form):
    reason = _text(pgettext_lazy("designation", "Reason"), help_text=_("It is kept in the history for good."))


class DecisionForm(ReasonForm):
    version = forms.IntegerField(widget=forms.HiddenInput)


class KeepAfterClosureForm(DecisionForm):
    still_open = forms.BooleanField(label=_("The facility stays open after all"), required=False)


class PaperForm(forms.Form):
    kind = _one_of(_("Kind of document"), PAPER_NAMES, initial="consent")
    file = forms.FileField(label=_("Scan or file of the document"), help_text=_("Up to 20 MB."))
    party = forms.CharField(label=_("Other party"), max_length=200, required=False)
    signed_on = _day(_("Date of signing"))
    expires_on = _day(
        _("Valid until"),
        required=False,
        help_text=_("Officials are reminded 90 and 30 days before this day."),
    )
    inspection_from = _day(_("First day of public inspection"), required=False)
    all_owners_consent = forms.BooleanField(label=_("Every owner has consented"), required=False)
    fieldsets = [
        ("", ["kind", "file", "party", "signed_on", "expires_on"]),
        (_("Only for a management agreement"), ["inspection_from", "all_owners_consent"]),
    ]


class UnlockingForm(VersionedForm):
    by_day = _text(_("Unlocking by day"), help_text=_("For example: always open; staff open the east door."))
    by_night = _text(
        _("Unlocking at night and on holidays"),
        help_text=_("For example: a key box beside the outside stair opens in an earthquake."),
    )


class ChangeReportForm(forms.Form):
    kind = _one_of(_("What has changed"), CHANGE_NAMES)
    reported_on = _day(_("Date of the report"))
    description = _text(_("Details of the change"))
    file = forms.FileField(
        label=_("Scan or file of the document"), required=False, help_text=_("Up to 20 MB.")
    )
