"""Grounds: a sentence that says why, written for one tsunami."""

from typing import Any

from assessments.cases.base import Document, spec
from core.i18n import noted

LAPSED = "written_for.made_again"
_ROUNDING = 0.0005  # a map's 3.7000000477 is the 3.7 that a person types


class WrittenFor(Document):
    """The tsunami for which the grounds and statements were made. They lapse under a severer one."""

    depth_m: float = spec(noted("Written for: inundation depth h", "case"), "m", ge=0, le=50)
    depth_coefficient: float = spec(noted("Written for: depth coefficient a", "case"), ge=1, le=5)
    velocity_m_s: float | None = spec(
        noted("Written for: flow velocity u", "case"),
        "m/s",
        hint=noted("Leave it empty only if the city gives no velocity."),
        default=None,
        ge=0,
        le=30,
    )

    def covers(self, depth_m: float, depth_coefficient: float, velocity_m_s: float | None) -> bool:
        """Grounds written for no velocity vouch for none."""
        now = (depth_m, depth_coefficient, velocity_m_s or 0.0)
        then = (self.depth_m, self.depth_coefficient, self.velocity_m_s or 0.0)
        return all(value <= limit + _ROUNDING for value, limit in zip(now, then, strict=True))


def written_for_field() -> Any:
    return spec(noted("The tsunami that the grounds were written for", "case"), default=None)
