"""From buildings and site samples to judgements, without Django. The server and `takadai screen` share it."""

from assessments.screening.assumptions import assumption_text
from assessments.screening.pipeline import screen
from assessments.screening.result import Screening
from assessments.screening.rules import OVERRIDABLE, RULE_VERSION, Rules

__all__ = ["OVERRIDABLE", "RULE_VERSION", "Rules", "Screening", "assumption_text", "screen"]
