from tests.access.table import Row

IMPORTERS = "official admin"

rows = [
    Row("building-import", IMPORTERS),
    Row("building-import-template", IMPORTERS),
    Row("building-import-detail", IMPORTERS),
    Row("building-import-columns", IMPORTERS),
    Row("building-import-revert", IMPORTERS),
    Row("building-import-report", IMPORTERS),
    Row("building-import-file", IMPORTERS),
]
rows += [
    Row(f"api-import-{name}", IMPORTERS, method)
    for name, methods in {
        "list": "GET POST",
        "detail": "GET PATCH",
        "commit": "POST",
        "revert": "POST",
        "lines": "GET",
        "report": "GET",
    }.items()
    for method in methods.split()
]
