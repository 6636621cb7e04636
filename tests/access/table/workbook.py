from tests.access.table import Row

rows = [
    Row("workbook-download", "consultant"),
    Row("workbook-upload", "consultant"),
    Row("submission-edit", "consultant"),
    Row("api-workbook", "consultant"),
    Row("api-workbook", "consultant", "POST"),
]
