"""Freezes a release: `python make.py SOURCE [installation] [names]`, where SOURCE is its unpacked source."""

import lzma
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# An editable install of another checkout must not stand in for any part of the release.
IMPORTS_ARE_THE_RELEASES = """
import os, sys
from django.conf import settings
for name, module in list(sys.modules.items()):
    if name.partition(".")[0] in (*settings.PROJECT_APPS, "config") and getattr(module, "__file__", None):
        assert os.path.abspath(module.__file__).startswith(os.getcwd() + os.sep), module
"""


class Release:
    def __init__(self, source, scratch):
        self.source, self.scratch = source, scratch
        self.version = self.python("manage.py", "--version").strip()

    def python(self, *arguments):
        outside = ("DATABASE_URL", "REDIS_URL", "DJANGO_", "TAKADAI_")
        environment = {name: value for name, value in os.environ.items() if not name.startswith(outside)}
        environment |= {"PYTHONPATH": str(HERE), "TAKADAI_DATA_DIR": str(self.scratch / "data")}
        options = {"cwd": self.source, "env": environment, "stdout": subprocess.PIPE, "text": True}
        return subprocess.run([sys.executable, *arguments], check=True, **options).stdout

    def shell(self, code):
        return self.python("manage.py", "shell", "--no-imports", "-c", code + IMPORTS_ARE_THE_RELEASES)

    def new_file(self, suffix):
        path = HERE / f"{self.version}-{suffix}"
        if path.exists():
            sys.exit(f"{path} exists, and a frozen file is never changed.")
        return path


def installation(release):
    archive, snapshot = release.new_file("backup.tar.xz"), release.new_file("snapshot.json")
    release.shell("import small_city; small_city.build()")
    release.python("manage.py", "backup", backup := release.scratch / "backup.tar")
    snapshot.write_text(release.shell("import snapshot; snapshot.print_all()"), encoding="utf-8")
    archive.write_bytes(lzma.compress(backup.read_bytes(), preset=9))


def names(release):
    path = release.new_file("names.txt")
    code = "import public_names; public_names.print_all()" + IMPORTS_ARE_THE_RELEASES
    path.write_text(release.python("-c", code), encoding="utf-8")


if __name__ == "__main__":
    parts = {"installation": installation, "names": names}
    with tempfile.TemporaryDirectory() as directory:
        Path(directory).chmod(0o711)  # under root, PostgreSQL runs as another user
        release = Release(Path(sys.argv[1]).resolve(), Path(directory))
        for part in sys.argv[2:] or parts:
            parts[part](release)
