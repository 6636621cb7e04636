import itertools

import pytest

from tests.buildings.outlines.packages import model


@pytest.fixture
def upload(official, run_jobs, tmp_path):
    """Imports buildings as CityGML, and returns their outlines' ids."""
    from buildings.models import Outline
    from buildings.services.outline_layers import start_import

    numbers = itertools.count()

    def upload(*buildings):
        (path := tmp_path / f"{next(numbers)}.gml").write_text(model(*buildings), encoding="utf-8")
        job = start_import(official, path)
        run_jobs()
        job.refresh_from_db()
        outlines = Outline.objects.filter(layer=job.result["layer_id"]).order_by("pk")
        return list(outlines.values_list("pk", flat=True))

    return upload
