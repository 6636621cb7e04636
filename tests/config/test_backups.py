import io
import tarfile

import pytest

from tests.served_city import City
from tests.serving import Served

FINGERPRINTS = """
from django.db import connection
with connection.cursor() as cursor:
    for table in sorted(connection.introspection.table_names()):
        cursor.execute(f"SELECT count(*), md5(string_agg(t::text, '' ORDER BY t::text)) FROM {table} t")
        print(table, cursor.fetchone())
"""


def files_of(served):
    store = served.data_dir / "files"
    return {path.relative_to(store): path.read_bytes() for path in store.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def city(empty_server):
    return City(empty_server).load()


@pytest.fixture(scope="module")
def backup(city, tmp_path_factory):
    path = tmp_path_factory.mktemp("backups") / "city.tar"
    city.served.manage("backup", path)
    return path


def test_a_restored_installation_equals_the_original_and_goes_on_working(city, backup, tmp_path):
    original, restored = city.served, Served(tmp_path / "data")
    finished = restored.run("restore", backup)
    assert finished.returncode == 0 and str(restored.data_dir / "secret_key") in finished.stderr
    assert restored.python(FINGERPRINTS) == original.python(FINGERPRINTS)
    assert len(files_of(restored)) == 2 and files_of(restored) == files_of(original)

    again = restored.run("restore", backup)
    assert again.returncode == 2 and "Traceback" not in again.stderr
    with restored.running(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(city, "served", restored)
        city.send_map()
        city.assert_whole()
        with pytest.raises(Exception, match="core_event"):
            restored.sql("DELETE FROM core_event")


def test_a_backup_is_private_and_never_overwritten(city, backup):
    content = backup.read_bytes()
    assert city.served.run("backup", backup).returncode == 2
    assert (backup.read_bytes(), backup.stat().st_mode & 0o777) == (content, 0o600)


def test_a_backup_leaves_out_the_secret_key_and_says_so(city, tmp_path):
    key, finished = city.served.data_dir / "secret_key", city.served.run("backup", tmp_path / "city.tar")
    assert finished.returncode == 0 and str(key) in finished.stderr
    assert key.read_bytes() not in (tmp_path / "city.tar").read_bytes()


def test_a_backup_of_a_mistyped_data_directory_warns_that_it_is_empty(tmp_path):
    assert "--data-dir" in Served(tmp_path / "mistyped").run("backup", "empty.tar").stderr


def test_a_damaged_backup_restores_nothing(backup, tmp_path):
    whole = backup.read_bytes()
    escaping = io.BytesIO()
    with tarfile.open(fileobj=escaping, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("../../escaped"))
    target = Served(tmp_path / "data")
    for content in (whole[: len(whole) // 2], whole.replace(b",1.25\n", b",0.25\n", 1), escaping.getvalue()):
        (tmp_path / "bad.tar").write_bytes(content)
        finished = target.run("restore", "bad.tar")
        assert finished.returncode == 2 and finished.stderr.startswith("bad.tar: ")
    assert files_of(target) == {} and not list(tmp_path.rglob("escaped"))


def test_a_file_lost_from_the_disk_is_reported(city, backup, tmp_path):
    lost = city.served.data_dir / "files" / next(iter(files_of(city.served)))
    aside = lost.rename(tmp_path / "aside")
    finished = city.served.run("backup", tmp_path / "partial.tar")
    aside.rename(lost)
    assert finished.returncode == 1 and lost.name in finished.stderr
    assert (tmp_path / "partial.tar").exists()
