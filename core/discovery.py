"""Lets a feature declare its jobs, menu entries and panels in its own module."""

import pkgutil
from importlib import import_module
from typing import Any


def collect(package: str, attribute: str) -> list[Any]:
    """Join the lists called `attribute` in a package's modules, at any depth, ordered by module."""
    root = import_module(package)
    found = pkgutil.walk_packages(getattr(root, "__path__", []), f"{package}.")
    names = sorted(module.name for module in found)
    modules = [root, *map(import_module, names)]
    return [item for module in modules for item in getattr(module, attribute, [])]
