"""`python -m assessments.workbook.example FILE` saves a workbook that is filled in with the example."""

import sys
from pathlib import Path

from assessments.workbook import example_school as school
from assessments.workbook.writer import Prefilled, write_workbook

if __name__ == "__main__":
    filled = Prefilled(
        1, school.example_name(), school.REGISTER, school.CITY_VALUES, school.example_document()
    )
    Path(sys.argv[1]).write_bytes(write_workbook([filled]))
