"""Lets a feature declare its routes, menu entries and panels in its own module."""

import pkgutil
from importlib import import_module
from typing import Any


def collect(package: str, attribute: str) -> list[Any]:
    """Join the lists called `attribute` in a package's modules, in the order of the modules' names."""
    root = import_module(package)
    names = sorted(module.name for module in pkgutil.iter_modules(getattr(root, "__path__", [])))
    modules = [root, *(import_module(f"{package}.{name}") for name in names)]
    return [item for module in modules for item in getattr(module, attribute, [])]
