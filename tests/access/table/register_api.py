from tests.access.table import EVERY_ROLE, READERS, Row

rows = [
    Row("api-building-list", EVERY_ROLE),
    Row("api-building-list", "official", "POST"),
    Row("api-building-detail", EVERY_ROLE),
    Row("api-building-detail", "official", "PATCH"),
    Row("api-building-archive", "official", "POST"),
    Row("api-building-override", "official", "POST"),
    Row("api-building-assessments", READERS),
    Row("api-assessment-list", READERS),
    Row("api-assessment-detail", READERS),
    Row("api-assessment-confirm", "official", "POST"),
    Row("api-judgements", "official", "POST"),
    Row("api-city", READERS),
    Row("api-city", "admin", "PATCH"),
]
