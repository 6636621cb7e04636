"""A small synthetic city inside a running installation, loaded by the real importers and workers."""

import itertools

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.serving import eventually

WEST, SOUTH, STEP = 133.6, 33.19, 0.0002  # degrees
CELLS_A_SIDE = 30
LIST_LENGTH = 8


class City:
    """Each new map is level and deeper than the last, so every building's depth must be the newest map's."""

    def __init__(self, served):
        self.served = served
        self.building_count = 0
        self.depth_m = 1.0
        served.add_users("official")
        self.token = served.token("official")

    def get(self, path):
        status, body = self.served.request(f"/api/v1/{path}", self.token)
        assert status == 200, body
        return body

    def upload(self, path, name, text, /, **fields):
        body = encode_multipart(BOUNDARY, {"file": SimpleUploadedFile(name, text.encode()), **fields})
        return self.served.request(f"/api/v1/{path}", self.token, body, {"Content-Type": MULTIPART_CONTENT})

    def send_list(self):
        """Returns the job's id."""
        numbers = range(self.building_count, self.building_count + LIST_LENGTH)
        self.building_count += LIST_LENGTH
        places = {n: (SOUTH + 3 * STEP * (1 + n // 8), WEST + 3 * STEP * (1 + n % 8)) for n in numbers}
        rows = (f"B{n},架空の建物{n},{north:.6f},{east:.6f}" for n, (north, east) in places.items())
        path = self.served.data_dir.with_name("list.csv")
        path.write_text("\n".join(["管理番号,名称,緯度,経度", *rows]), encoding="utf-8")
        imports = "from pathlib import Path; from buildings.services.list_imports import start"
        return self.served.python(f"{imports}; print(start(None, Path({str(path)!r}), commit=True).job_id)")

    def send_map(self):
        """Returns the job's id."""
        self.depth_m += 0.25
        cells = itertools.product(range(CELLS_A_SIDE), repeat=2)
        rows = (f"{WEST + STEP * i:.6f},{SOUTH + STEP * j:.6f},{self.depth_m}" for i, j in cells)
        text = "\n".join(["経度,緯度,浸水深(m)", *rows])
        status, body = self.upload("scenarios/", "map.csv", text, activate="true", name=f"{self.depth_m} m")
        assert status == 202, body
        return body["id"]

    def load(self):
        for send in (self.send_list, self.send_map):
            send()
            self.assert_whole(has_map=send == self.send_map)
        return self

    def depths(self):
        return [building["depth_m"] for building in self.get("buildings/")["results"]]

    def assert_whole(self, has_map=True):
        """Once the jobs are done: everything that was acknowledged is there and judged, and only once."""
        sql = self.served.sql
        self.served.wait_for_jobs()
        assert sql("SELECT kind, stored_problems FROM core_job WHERE state <> 'succeeded'") == []
        assert self.depths() == [self.depth_m if has_map else None] * self.building_count
        assert not any(building["stale"] for building in self.get("buildings/")["results"])
        assert sql("SELECT count(*) FROM core_event WHERE kind = 'building.added'") == [
            (self.building_count,)
        ]
        assert sql("SELECT name FROM hazard_scenario GROUP BY name HAVING count(*) > 1") == []
        assert (
            sql("SELECT 1 FROM assessments_assessment GROUP BY building_id, input_hash HAVING count(*) > 1")
            == []
        )
        recorded = sql("SELECT count(*) FROM core_event WHERE kind = 'judgement.recorded'")
        assert recorded == sql("SELECT count(*) FROM assessments_assessment")
        eventually(lambda: self.served.request("/healthz")[0] == 200)
