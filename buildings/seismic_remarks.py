"""Words about a building's seismic status that prove nothing, yet raise no doubt either."""

import re

from core.japanese import normalise

_HARMLESS = re.compile(
    "(耐震性)?(あり|有り?)|[○〇◯◎]|適合?|yes|ok|true|対象外|(耐震)?(診断|補強|改修)?不要|未診断|(耐震)?診断未実施"
)


def is_harmless_remark(text: str) -> bool:
    """Any other text that could not be read may tell of a failed diagnosis, and so prevents a pass."""
    return bool(_HARMLESS.fullmatch(normalise(text)))
