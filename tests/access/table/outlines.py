from tests.access.table import READERS, Row

IMPORTERS = "official admin"

rows = [
    Row("outline-list", READERS),
    Row("outline-import", IMPORTERS),
    Row("outline-remove", IMPORTERS),
    *(Row(f"outline-{name}", "official") for name in ("next", "clear", "match", "undo")),
    Row("candidate-list", READERS),
    Row("candidate-export", READERS),
    Row("candidate-search", IMPORTERS),
    Row("candidate-add", "official"),
    *(
        Row(f"api-outline-{name}", READERS)
        for name in ("layer-list", "layer-detail", "match-list", "match-detail")
    ),
    Row("api-outline-layer-list", IMPORTERS, "POST"),
    Row("api-outline-layer-detail", IMPORTERS, "DELETE"),
    Row("api-outline-match-list", "official", "POST"),
    Row("api-outline-match-detail", "official", "POST"),
    Row("api-outline-match-detail", "official", "DELETE"),
    *(Row(f"api-candidate-{name}", READERS) for name in ("list", "export", "search")),
    Row("api-candidate-search", IMPORTERS, "POST"),
    Row("api-candidate-add", "official", "POST"),
]
