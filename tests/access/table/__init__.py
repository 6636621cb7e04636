"""The permission table: for every URL and method, the roles that are let in. One module a feature."""

from dataclasses import dataclass

ANONYMOUS = "anonymous"
EVERY_ROLE = "viewer consultant official approver admin system"
EVERYONE = f"{ANONYMOUS} {EVERY_ROLE}"
READERS = "viewer official approver admin system"


@dataclass(frozen=True)
class Row:
    name: str  # the URL's name
    allowed: str  # role names, separated by spaces
    method: str = "GET"
    kwargs: dict | None = None  # path arguments; any that is left out is 1
