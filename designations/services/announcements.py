"""Tells people about steps that concern them. Many buildings at once make one notification."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from core.access import Capability, users_who_can
from core.i18n import Message, translatable
from core.models import User
from core.services.notifications import notify
from core.upward import Page
from designations.models import Designation


def _announce(users: Iterable[User], text: str, designations: Sequence[Designation], list_name: str) -> None:
    if not designations:
        return
    first, *others = designations
    names: str | Message = str(first.building)
    url = Page.DESIGNATION_DETAIL.url(first.pk)
    if others:
        names = Message("%(name)s and %(count)s more", name=names, count=len(others))
        url = f"{Page.DESIGNATION_LIST.url()}?list={list_name}"
    notify(users, Message(text, names=names), url)


def _to_proposers(text: str, designations: Sequence[Designation], list_name: str) -> None:
    by_proposer = defaultdict(list)
    for designation in designations:
        if designation.created_by and designation.created_by.is_active:
            by_proposer[designation.created_by].append(designation)
    for proposer, theirs in by_proposer.items():
        _announce([proposer], text, theirs, list_name)


def proposed(designations: Sequence[Designation]) -> None:
    text = translatable("A designation awaits your approval: %(names)s")
    _announce(users_who_can(Capability.APPROVE), text, designations, "proposed")


def approved(designations: Sequence[Designation]) -> None:
    _to_proposers(translatable("Your proposal was approved: %(names)s"), designations, "designated")


def returned(designation: Designation) -> None:
    _to_proposers(translatable("Your proposal was returned: %(names)s"), [designation], "redo")


def revoked(designation: Designation) -> None:
    text = translatable("A designation was revoked: %(names)s")
    _announce(users_who_can(Capability.PROPOSE), text, [designation], "revoked")


def under_review(designations: Sequence[Designation]) -> None:
    if designations:
        users = [*users_who_can(Capability.PROPOSE), *users_who_can(Capability.APPROVE)]
        _announce(users, translatable("A designation needs review: %(names)s"), designations, "review")
