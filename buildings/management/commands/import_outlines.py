import shutil
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from buildings.readers.options import AXIS_ORDERS, ListOptions
from buildings.readers.plateau_package import no_buildings, open_package
from buildings.services.outline_layers import start_import
from core.accounts import users
from core.errors import InputError, Problem
from core.i18n import Message
from core.jobs import wait_for


class Command(BaseCommand):
    help = (
        "Import PLATEAU or a polygon layer, apart from the register, for matching and for finding candidates."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "path",
            type=Path,
            help="CityGML (a file, a folder or a zip), GeoJSON, GeoPackage or zipped Shapefile",
        )
        parser.add_argument("--user", help="the account to record as the author")
        parser.add_argument("--crs", default="", help="for a layer that does not name its own")
        parser.add_argument("--axis-order", default="", choices=list(AXIS_ORDERS))

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["path"].resolve()
        if not path.exists():
            raise InputError(Problem(Message("There is no such file."), file=str(path)))
        user = users.named(options["user"]) if options["user"] else None
        reading = ListOptions(crs=options["crs"], axis_order=options["axis_order"])
        with tempfile.TemporaryDirectory(prefix="takadai-") as scratch:
            is_unpacked = path.is_dir() or path.suffix.lower() == ".gml"
            job = start_import(user, _zipped(path, Path(scratch)) if is_unpacked else path, reading)
        job = wait_for(job)
        for warning in job.warnings:
            self.stderr.write(str(warning), style_func=str)
        self.stdout.write(str(job.summary))


def _zipped(path: Path, directory: Path) -> Path:
    """The buildings with their code lists. Undated, so that the same files give the same checksum."""
    target = directory / f"{path.stem}.zip"
    with open_package(path, path.name) as package, zipfile.ZipFile(target, "w") as archive:
        if not package.building_files:
            raise no_buildings(path.name)
        for name in [*package.building_files, *sorted(n for n in package.sizes if n.endswith(".xml"))]:
            member = zipfile.ZipInfo(name)
            member.compress_type = zipfile.ZIP_DEFLATED
            with package.open(name) as source, archive.open(member, "w", force_zip64=True) as sink:
                shutil.copyfileobj(source, sink)
    return target
