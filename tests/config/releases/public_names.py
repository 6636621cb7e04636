"""Lists what a program can rely on, one thing a line, and holds today's code against such a list."""

import argparse
import ast
import dis
import enum
import inspect
import json
import os
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from inspect import Parameter
from pathlib import Path
from unittest.mock import patch

import django
import pydantic

PACKAGES = ("assessments", "buildings", "config", "core", "designations", "hazard", "register", "takadai")
OWN = (*PACKAGES, "frontend")
COMMANDS_OUTSIDE_DJANGO = ("judge", "screen", "serve")
POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def set_up():
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()


def print_all():
    """Run it from the root of a release's source."""
    set_up()
    print(*python_lines(), *sorted(interface_lines()), sep="\n")


def print_breaks(path):
    """As JSON, by the first word of the line that no longer holds."""
    set_up()
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    breaks = {line.split()[0]: [] for line in lines}
    python = [line for line in lines if line.startswith(("module ", "name "))]
    for line in python:
        breaks[line.split()[0]] += [f"{line}: {fault}" for fault in faults_of(*line.split(" ", 3)[1:])]
    then, now = set(lines).difference(python), set(interface_lines())
    for line in sorted(then - now):
        if not line.startswith("required "):
            breaks[line.split()[0]].append(f"{line}: is gone")
    for line in sorted(now - then):
        if line.startswith("required ") and f"command {line.split()[1]}" in then:
            breaks["required"].append(f"{line}: is new")
    print(json.dumps(breaks))


def is_own(module_name):
    return module_name.partition(".")[0] in OWN


def python_lines():
    for path in sorted(path for package in PACKAGES for path in Path(package).rglob("*.py")):
        is_package = path.stem == "__init__"
        parts = path.parent.parts if is_package else path.with_suffix("").parts
        if "migrations" in parts or any(part.startswith("_") for part in parts):
            continue
        module = import_module(".".join(parts))
        yield f"module {module.__name__}"
        for name in sorted(set(bound_names(ast.parse(path.read_bytes()), is_package))):
            if not name.startswith("_") and hasattr(module, name):
                value = getattr(module, name)
                yield f"name {module.__name__} {name} {parameters_text(value)}".rstrip()
                for member in sorted(members_of(value)) if inspect.isclass(value) else ():
                    text = parameters_text(member_of(value, member))
                    yield f"name {module.__name__} {name}.{member} {text}".rstrip()


def bound_names(node, is_package):
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            yield node.name
        case ast.Name(ctx=ast.Store()):
            yield node.id
        case ast.Import() | ast.ImportFrom():
            passes_on = (
                is_package and isinstance(node, ast.ImportFrom) and (node.level or is_own(node.module))
            )
            yield from (
                each.asname or each.name for each in node.names if passes_on or each.asname == each.name
            )
        case ast.comprehension():
            pass
        case _:
            for child in ast.iter_child_nodes(node):
                yield from bound_names(child, is_package)


@cache
def members_of(cls):
    """What the project's own classes give it: methods, attributes, fields, and what `__init__` sets."""
    names = set()
    for base in cls.__mro__:
        if is_own(base.__module__):
            names |= {*vars(base), *inspect.get_annotations(base)}
            if inspect.isfunction(initialiser := vars(base).get("__init__")):
                steps = dis.get_instructions(initialiser)
                names |= {step.argval for step in steps if step.opname == "STORE_ATTR"}
    return {name for name in names if not name.startswith("_")}


def member_of(cls, name):
    """A method as the class gives it. Other descriptors are not run."""
    member = inspect.getattr_static(cls, name, None)
    return getattr(cls, name) if isinstance(member, classmethod | staticmethod) else member


def has_own_parameters(value):
    if not inspect.isclass(value):
        return (
            inspect.isroutine(value) and callable(value) and is_own(getattr(value, "__module__", None) or "")
        )
    if issubclass(value, enum.Enum):
        return False
    own = [base for base in value.__mro__ if is_own(base.__module__)]
    is_document = issubclass(value, pydantic.BaseModel)
    return any(is_document or {"__init__", "__new__"} & vars(base).keys() for base in own)


def parameters_text(value):
    """As Python writes them, with 0 for any default."""
    if not has_own_parameters(value):
        return ""
    bare = [
        Parameter(each.name, each.kind, default=Parameter.empty if each.default is Parameter.empty else 0)
        for each in inspect.signature(value).parameters.values()
    ]
    return str(inspect.Signature(bare))


def faults_of(module_name, name="", parameters=""):
    name, _, member = name.partition(".")
    try:
        value = import_module(module_name)
        value = getattr(value, name) if name else value
    except (ImportError, AttributeError) as error:
        return [str(error)]
    if member:
        if not hasattr(value, member) and not (inspect.isclass(value) and member in members_of(value)):
            return ["is gone"]
        value = member_of(value, member)
    if not parameters:
        return []
    if not callable(value):
        return ["cannot be called"]
    return list(
        parameter_faults(inspect.signature(eval(f"lambda {parameters[1:-1]}: 0")), inspect.signature(value))
    )


def parameter_faults(then, now):
    """Why some call that fitted `then` does not fit `now`, or would mean something else."""
    kinds = {each.kind for each in now.parameters.values()}
    in_order = [each for each in now.parameters.values() if each.kind in POSITIONAL]
    unmatched = dict(now.parameters)
    for place, old in enumerate(then.parameters.values()):
        if old.kind in VARIADIC:
            if old.kind not in kinds:
                yield f"{old} is gone"
            elif old.kind is Parameter.VAR_POSITIONAL and len(in_order) > place:
                yield f"{in_order[place].name} comes before {old}"
            continue
        at_place = in_order[place] if place < len(in_order) else None
        new = at_place if old.kind is Parameter.POSITIONAL_ONLY else now.parameters.get(old.name)
        if new is None or new.kind in VARIADIC:
            yield f"{old.name} is gone"
            continue
        unmatched.pop(new.name, None)
        if old.kind in POSITIONAL and new is not at_place:
            yield f"{old.name} has moved"
        if new.kind is Parameter.POSITIONAL_ONLY and old.kind is not new.kind:
            yield f"{old.name} cannot be named"
        if new.default is Parameter.empty and old.default is not Parameter.empty:
            yield f"{old.name} has lost its default"
    for new in unmatched.values():
        if new.default is Parameter.empty and new.kind not in VARIADIC:
            yield f"{new.name} is new and required"


def interface_lines():
    from django.apps import apps
    from django.core.management import get_commands
    from django.urls import get_resolver

    from core.jobs.registry import HANDLERS

    yield from route_lines(get_resolver().url_patterns, "/")
    yield from (f"job {kind}" for kind in HANDLERS)
    for model in apps.get_models(include_auto_created=True):
        if is_own(model._meta.app_config.name):
            yield f"model {model._meta.label} {model._meta.db_table}"
    for command in (*COMMANDS_OUTSIDE_DJANGO, *(name for name, app in get_commands().items() if is_own(app))):
        yield from command_lines(command)


def route_lines(patterns, prefix, namespace=""):
    for each in patterns:
        if hasattr(each, "url_patterns"):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from route_lines(each.url_patterns, f"{prefix}{each.pattern}", inner)
        else:
            yield f"route {prefix}{each.pattern} {namespace}{each.name or ''}".rstrip()


def command_lines(command):
    """From the parser that would print `takadai COMMAND --help`, wherever the command lives."""
    from config.cli import main

    with (
        patch.object(sys, "argv", ["takadai", command, "--help"]),
        patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help,
        suppress(SystemExit),
    ):
        main()
    if not print_help.called:
        return
    yield f"command {command}"
    actions = print_help.call_args.args[0]._actions  # argparse has no public list of them
    positionals = [action for action in actions if not action.option_strings]
    for action in actions:
        for flag in action.option_strings or [f"#{positionals.index(action) + 1}"]:
            yield f"flag {command} {flag} {'switch' if action.nargs == 0 else 'value'}"
            yield from (f"flag {command} {flag} value {choice}" for choice in action.choices or ())
            if action.required:
                yield f"required {command} {flag}"
