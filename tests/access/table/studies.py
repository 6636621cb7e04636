from tests.access.table import EVERY_ROLE, Row

RUNNERS = "official consultant"

rows = [
    *(Row(f"study-{name}", RUNNERS, kwargs={"method": "study"}) for name in ("add", "workbook", "upload")),
    *(Row(f"{api}study-{name}", EVERY_ROLE) for api in ("", "api-") for name in ("detail", "report")),
    Row("api-study-list", EVERY_ROLE),
    Row("api-study-list", RUNNERS, "POST"),
    Row("api-study-workbook", RUNNERS),
    Row("api-study-workbook", RUNNERS, "POST"),
]
