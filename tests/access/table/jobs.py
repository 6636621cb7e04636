from tests.access.table import EVERY_ROLE, EVERYONE, Row

rows = [
    Row("healthz", EVERYONE),
    Row("system-health", "admin"),
    Row("job-list", EVERY_ROLE),
    Row("job-detail", EVERY_ROLE),
    Row("job-cancel", EVERY_ROLE, "POST"),
    Row("api-job-list", EVERY_ROLE),
    Row("api-job-detail", EVERY_ROLE),
    Row("api-job-cancel", EVERY_ROLE, "POST"),
]
