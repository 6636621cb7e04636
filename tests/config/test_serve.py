import fcntl
import os
import shutil
import signal
import socket
import stat
import subprocess
import sys

import pytest

from config.environment import SOURCE_DIR
from config.launcher.system import leave_unreachable_directory
from tests.processes import descendants_of, is_alive
from tests.serving import Served, clean_environment, eventually


def assert_refused(finished, words):
    assert (finished.returncode, "Traceback" in finished.stderr) == (2, False), finished.stderr
    assert words in finished.stderr


def test_it_starts_whole_stops_whole_and_keeps_its_data(tmp_path):
    home = tmp_path / "closed home" / ("長い名前" * 15)  # too long for a socket, and shut to other accounts
    home.mkdir(parents=True)
    home.parent.chmod(0o700)
    served = Served(home / "data")
    served.manage("create_admin", "first", stdin="a long enough password\n")  # before any server has run
    key = served.data_dir / "secret_key"
    first_key = key.read_text()
    assert stat.S_IMODE(key.stat().st_mode) == 0o600

    with served.running():
        assert served.request("/healthz")[0] == 200
        assert served.request("/static/css/base.css")[0] == 200
        token = served.token("first")
        assert served.request("/api/v1/jobs/", token) == (200, {"results": [], "next": None})
        assert_refused(served.run("serve", "--port", "0"), "already running")
        assert served.request("/healthz")[0] == 200
        processes, sockets = descendants_of(served.process.pid), (served.data_dir / "run").resolve()
        served.process.send_signal(signal.SIGINT)
        assert served.process.wait() == 0
    assert len(processes) > 10
    eventually(lambda: not any(map(is_alive, processes)))
    assert not sockets.exists() and "Traceback" not in served.output
    assert key.read_text() == first_key


def test_a_copy_of_a_data_directory_does_not_reach_the_originals_database(tmp_path):
    original, copy = Served(tmp_path / "original"), Served(tmp_path / "copy")
    with original.running():
        copy.data_dir.mkdir()
        shutil.copy(original.data_dir / "run", copy.data_dir / "run", follow_symlinks=False)
        copy.add_users("viewer")
        assert original.sql("SELECT count(*) FROM core_user") == [(0,)]
        assert original.request("/healthz")[0] == 200


def test_its_sockets_are_locked_against_cleaners_and_never_replaced_while_it_runs(empty_server):
    sockets = (empty_server.data_dir / "run").resolve()
    descriptor = os.open(sockets, os.O_RDONLY)
    with pytest.raises(BlockingIOError):  # as systemd-tmpfiles asks
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    os.close(descriptor)
    hidden = (sockets / "data").rename(sockets / "hidden")
    assert_refused(empty_server.run("health"), "out of reach")
    hidden.rename(sockets / "data")
    assert empty_server.request("/healthz")[0] == 200


def test_the_working_directory_is_left_only_if_it_cannot_be_reached(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    leave_unreachable_directory()
    assert os.getcwd() == str(tmp_path)
    tmp_path.rmdir()  # root can enter any directory that exists
    leave_unreachable_directory()
    assert os.getcwd() == "/"


def test_a_port_in_use_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert_refused(Served(tmp_path / "data").run("serve", "--port", taken.getsockname()[1]), "--port")


def test_the_demo_stays_on_this_machine(tmp_path):
    assert_refused(
        Served(tmp_path / "data").run("serve", "--demo", "--host", "0.0.0.0"), "only on this machine"
    )
    behind_a_proxy = Served(tmp_path / "data", TAKADAI_PUBLIC_URL="https://localhost")
    assert_refused(behind_a_proxy.run("serve", "--demo"), "only on this machine")


def test_an_unusable_data_directory_is_named(tmp_path):
    (tmp_path / "file").touch()
    assert_refused(Served(tmp_path / "data").run("serve", "--data-dir", tmp_path / "file"), "data directory")


def test_an_unreachable_outside_database_is_named(tmp_path):
    served = Served(tmp_path / "data", DATABASE_URL=f"postgres:///takadai?host={tmp_path}")
    assert_refused(served.run("serve", "--port", "0"), "DATABASE_URL")


@pytest.mark.parametrize("command", ["screen", "judge"])
def test_the_file_commands_load_no_django(command):
    code = (
        f"import sys, config.cli; sys.argv = ['takadai', '{command}', '--help']\n"
        "try: config.cli.main()\nfinally: assert 'django' not in sys.modules"
    )
    finished = subprocess.run([sys.executable, "-c", code], cwd=SOURCE_DIR, env=clean_environment())
    assert finished.returncode == 0
