from tests.access.table import READERS, Row

BOTH_SIDES = f"{READERS} consultant"
FILE_READERS = "official approver consultant"

rows = [
    Row("assignment-list", BOTH_SIDES),
    Row("assignment-detail", BOTH_SIDES),
    Row("assignment-add", "official"),
    Row("assignment-end", "official"),
    Row("submission-list", BOTH_SIDES),
    Row("submission-detail", BOTH_SIDES),
    Row("submission-document", BOTH_SIDES),
    Row("submission-file", FILE_READERS),
    Row("submission-submit", "consultant"),
    Row("submission-attach", "consultant"),
    Row("submission-detach", "consultant"),
    Row("submission-review", "official"),
    Row("submission-set-aside", "approver"),
    Row("api-assignment-list", BOTH_SIDES),
    Row("api-assignment-list", "official", "POST"),
    Row("api-submission-list", BOTH_SIDES),
    Row("api-submission-list", "consultant", "POST"),
    Row("api-submission-detail", BOTH_SIDES),
    Row("api-submission-file", FILE_READERS),
    Row("api-submission-attach", "consultant", "POST"),
    Row("api-submission-submit", "consultant", "POST"),
    Row("api-submission-accept", "official", "POST"),
    Row("api-submission-return", "official", "POST"),
    Row("api-submission-acknowledge", "official", "POST"),
    Row("api-submission-withdraw", "official", "POST"),
    Row("api-submission-close", "official", "POST"),
    Row("api-submission-set-aside", "approver", "POST"),
    Row("api-submission-file", "consultant", "DELETE"),
]
