from tests.access.table import READERS, Row

IMPORTERS = "official admin"
rows = [
    *(
        Row(name, READERS)
        for name in ("map", "map-building-tile", "map-depth-tile", "map-in-view", "map-spot")
    ),
    Row("building-cells", READERS),
    Row("building-position", "official"),
    *(Row(name, READERS) for name in ("scenario-compare", "comparison-detail", "comparison-export")),
    Row("comparison-activate", IMPORTERS),
    *(Row(f"api-comparison-{name}", READERS) for name in ("list", "detail", "changes")),
    *(Row(f"api-comparison-{name}", IMPORTERS, "POST") for name in ("list", "activate")),
]
