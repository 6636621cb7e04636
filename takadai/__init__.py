"""Takadai's public Python API: what `takadai screen` and `takadai judge` give, with no server or database.

    results = takadai.screen("list.xlsx", hazard=["depths.tif"])
    takadai.judge("case.json").passes

The names in `__all__` are public, and docs/python.md describes them. NumPy, Arrow and GDAL are loaded
by the first call, not by the import.
"""

from core.errors import InputError, Problem
from takadai._judge import judge, judge_schema
from takadai._judgements import Judgement, Judgements
from takadai._screen import screen
from takadai._screened import BuildingResult, ScreeningResults, Status
from takadai._warnings import InputWarning

# The same as config.__version__. It is not imported, because many a notebook has a config.py beside it.
__version__ = "0.3.0"

__all__ = [
    "BuildingResult",
    "InputError",
    "InputWarning",
    "Judgement",
    "Judgements",
    "Problem",
    "ScreeningResults",
    "Status",
    "__version__",
    "judge",
    "judge_schema",
    "screen",
]
