from tests.access.table import EVERY_ROLE, READERS, Row

rows = [
    Row("home", EVERY_ROLE),
    Row("notification-list", EVERY_ROLE),
    Row("city-settings", "admin"),
    Row("building-list", READERS),
    Row("register-status", READERS),
    Row("building-detail", EVERY_ROLE),
    Row("building-status", READERS),
    Row("building-add", "official"),
    Row("building-edit", "official"),
    Row("building-archive", "official"),
    Row("building-restore", "official"),
    Row("building-override", "official", kwargs={"name": "depth_m"}),
    Row("building-judge", "official"),
    Row("register-judge", "official admin"),
    Row("assessment-detail", READERS),
    Row("assessment-confirm", "official"),
    Row("assessment-report", EVERY_ROLE),
    Row("submission-report", EVERY_ROLE),
    Row("api-assessment-report", EVERY_ROLE),
    Row("api-submission-report", EVERY_ROLE),
]
