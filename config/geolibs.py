"""Finds GDAL and GEOS inside the rasterio and shapely wheels, so that GeoDjango needs no system package."""

from importlib import import_module
from pathlib import Path


def bundled_library(package: str, library: str) -> str | None:
    """The library's path, or None for a build without one: GeoDjango then searches the system."""
    # Importing the package loads what the library depends on, and tells PROJ where its data is.
    package_dir = Path(import_module(package).__path__[0])
    found = [
        *package_dir.with_suffix(".libs").glob(f"{library}-*"),
        *package_dir.glob(f".dylibs/{library}.*"),
    ]
    return str(found[0]) if found else None
