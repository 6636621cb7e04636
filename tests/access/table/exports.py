from tests.access.table import READERS, Row

rows = [
    Row("building-export", READERS, kwargs={"suffix": "csv"}),
    Row("api-building-export", READERS, kwargs={"suffix": "csv"}),
    Row("designated-export", READERS, kwargs={"suffix": "csv"}),
    Row("api-designated-export", READERS, kwargs={"suffix": "csv"}),
]
