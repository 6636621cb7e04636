"""Answers an import of an old path from the table. Nothing is loaded until it is asked for."""

import re
import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_loader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from core.moved.table import MODULES, NAMES

_WITH_OLD_NAMES = {name.rpartition(".")[0] for name in NAMES}
# Each of these had an `urlpatterns` of its own.
_API_MODULE = re.compile(r"(assessments|buildings|core|designations|hazard|register)\.api\.\w+")


def _old_name(module: str, name: str) -> Any:
    if present := NAMES.get(f"{module}.{name}"):
        return resolve_name(":".join(present.rsplit(".", 1)))
    if name == "urlpatterns" and _API_MODULE.fullmatch(module):
        routes = import_module(f"{module.rpartition('.')[0]}.urls").urlpatterns
        return [route for route in routes if route.callback.__module__ == module]
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _OldNamesLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_old_name, module.__name__)


class _AliasLoader:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        """Both paths give the same module, so that a class is the same class by either."""
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MODULES:
            return spec_from_loader(name, _AliasLoader())  # type: ignore[arg-type]
        if name not in _WITH_OLD_NAMES and not _API_MODULE.fullmatch(name):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _OldNamesLoader(name, spec.origin)
        return spec


_FINDER = _Finder()


def install() -> None:
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)
