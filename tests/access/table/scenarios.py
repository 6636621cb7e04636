from tests.access.table import READERS, Row

IMPORTERS = "official admin"
_USES = [f"{kind}-{verb}" for kind in ("scenario", "shore") for verb in ("activate", "deactivate", "archive")]
_USES += ["scenario-confirm", "shore-width"]
_WIZARD = "scenario-import shore-import scenario-draft scenario-draft-picture scenario-draft-discard"

rows = [
    *(Row(f"scenario-{page}", READERS) for page in ("list", "detail", "picture")),
    *(Row(name, IMPORTERS) for name in (*_WIZARD.split(), *_USES)),
    *(Row(f"api-{kind}-{view}", READERS) for kind in ("scenario", "shore") for view in ("list", "detail")),
    *(Row(f"api-{name}", IMPORTERS, "POST") for name in ("scenario-list", "shore-list", *_USES)),
]
