"""What was released keeps working, and nothing becomes public by accident.

`python -m tests.test_released` adds the new names, arguments and flags to released.txt.
"""

import argparse
import ast
import dataclasses
import inspect
from importlib import import_module
from pathlib import Path

import pytest

import exactlp
import exactlp.testing
from exactlp.cli import COMMANDS
from exactlp.methods.registry import METHODS, load

RELEASED = Path(__file__).with_name("released.txt")
PACKAGES = [exactlp, exactlp.testing]


def arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name == "self":
            continue
        if parameter.kind is parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name}=)"
        elif parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name}({place}: {parameter.name})"


def members(name, thing):
    yield name
    if inspect.isfunction(thing):
        yield from arguments(name, thing)
    elif inspect.isclass(thing):
        if dataclasses.is_dataclass(thing):
            names = (field.name for field in dataclasses.fields(thing))
            yield from (f"{name}.{field}" for field in names if field[0] != "_")
        elif "__init__" in vars(thing):
            yield from arguments(name, thing.__init__)
        for attribute in vars(thing):
            if attribute[0] != "_":
                yield from members(f"{name}.{attribute}", getattr(thing, attribute))


def surface():
    for package in PACKAGES:
        for name in package.__all__:
            yield from members(f"{package.__name__}.{name}", getattr(package, name))
    for method in METHODS:
        for job in ("solve", "trace"):
            options = load(method, job, {}).func.__kwdefaults__ or {}
            yield from (f"exactlp.{job}(method={method}, {option}=)" for option in options)
    for command in COMMANDS:
        import_module(f"exactlp.cli.{command}").configure(parser := argparse.ArgumentParser())
        flags = (flag for action in parser._actions[1:] for flag in action.option_strings)
        yield from (f"$ exactlp {command} {flag}" for flag in flags)


def test_the_surface_is_what_was_released():
    released, current = set(RELEASED.read_text().splitlines()), set(surface())
    assert not released - current, "a released name, argument or flag must keep working"
    assert not current - released, "if these are meant to be public, list them in released.txt"


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)
def test_type_checkers_see_every_lazy_name(package):
    (block,) = (node for node in ast.parse(inspect.getsource(package)).body if type(node) is ast.If)
    imported = {
        alias.name: line.module.removeprefix("exactlp.")
        for line in block.body
        for alias in line.names
    }
    assert imported == package._HOME_OF


if __name__ == "__main__":
    lines = {*RELEASED.read_text().splitlines(), *surface()}
    RELEASED.write_text("".join(f"{line}\n" for line in sorted(lines)))
