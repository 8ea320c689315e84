"""Describe the public surface of the installed garsynas as JSON: python -P tests/surface.py

Run with a release installed, it gives the `surface-VERSION.json` in `stored/`. It imports only
what every release has.
"""

import ast
import dataclasses
import enum
import inspect
import json
import sys
import textwrap
import typing
from importlib import import_module
from importlib.util import find_spec
from unittest import mock

import click

# Results that only our functions can make, as their constructors take private types.
PRIVATE_CONSTRUCTORS = ("Agreement", "Matching")


def describe():
    main = import_module("corpus_tools.cli").main
    context = click.Context(main, **main.context_settings)
    surface = {"garsynas": describe_command(main)}
    for name in main.list_commands(context):
        surface[f"garsynas {name}"] = describe_command(main.get_command(context, name), context)
    surface |= {name: describe_command(command) for name, command in recipes().items()}
    for package in map(import_module, ("corpus_tools", "lexicon")):
        for name in package.__all__:
            surface |= describe_object(f"{package.__name__}.{name}", getattr(package, name))
    return surface


def recipes():
    """The commands of the two recipes. Their options do not need the extra `stress-table`."""
    absent = [n for n in ("wordfreq", "phonology_engine") if not find_spec(n)]
    sys.modules.update({name: mock.MagicMock() for name in absent})
    try:
        return {
            f"python -m {module.removesuffix('.__main__')}": import_module(module).main
            for module in ("corpus_tools.starter.recipe", "lexicon.accentuation.recipe.__main__")
        }
    finally:
        for name in absent:
            del sys.modules[name]


def describe_command(command, parent=None):
    """Arguments by their position, and each spelling of each option."""
    context = click.Context(command, parent, **command.context_settings)
    found, position = {}, 0
    for parameter in command.get_params(context):
        info = parameter.to_info_dict()
        kind = info["type"]
        facts = {"type": kind["name"], "required": info["required"], "default": info["default"]}
        facts |= {key: kind[key] for key in ("min", "max") if kind.get(key) is not None}
        if "choices" in kind:
            facts |= {"choices": list(kind["choices"]), "any_case": not kind["case_sensitive"]}
        if info["multiple"] or info["nargs"] != 1:
            facts["repeatable"] = True
        if isinstance(parameter, click.Argument):
            position += 1
            found[f"argument {position}"] = facts
        else:
            found |= dict.fromkeys(parameter.opts, facts)
            found |= dict.fromkeys(parameter.secondary_opts, facts | {"negates": parameter.opts[0]})
    return found


def describe_object(name, value):
    if not inspect.isclass(value):
        return {f"{name}()": describe_signature(value)}
    members = {attribute: {"kind": "attribute"} for attribute in attributes_of(value)}
    found = {name: members}
    for member, own in inspect.getmembers(value):
        is_ours = not any(hasattr(base, member) for base in (tuple, str, Exception, enum.Enum))
        if member.startswith("_") or member in members or not is_ours:
            continue
        members[member] = {"kind": "method" if callable(own) else "attribute"}
        if callable(own):
            found[f"{name}.{member}()"] = describe_signature(own)
    for base in (tuple, str, Exception):
        if issubclass(value, base):
            members[f"is a {base.__name__}"] = {"kind": "base"}
    if issubclass(value, enum.Enum):
        members |= {one.name: {"kind": "constant", "value": one.value} for one in value}
    elif not issubclass(value, Exception) and value.__name__ not in PRIVATE_CONSTRUCTORS:
        found[f"{name}()"] = describe_signature(value)
    return found


def attributes_of(cls):
    """The fields of a record, or what the methods of another class assign to `self`."""
    if dataclasses.is_dataclass(cls):
        names = [field.name for field in dataclasses.fields(cls)]
    elif hasattr(cls, "_fields"):
        names = cls._fields
    else:
        names = [
            node.attr
            for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(cls))))
            if isinstance(node, ast.Attribute)
            and isinstance(node.ctx, ast.Store)
            and ast.unparse(node.value) == "self"
        ]
    return [name for name in names if not name.startswith("_")]


def describe_signature(function):
    found = {}
    for position, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        facts = {"required": parameter.default is parameter.empty and not is_variadic}
        if parameter.kind <= parameter.VAR_POSITIONAL:
            facts["position"] = position
        if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY):
            facts["by_name"] = True
        if parameter.default is not parameter.empty:
            facts["default"] = describe_default(parameter.default)
        if choices := literals_in(parameter.annotation):
            facts["choices"] = choices
        found[parameter.name] = facts
    return found


def describe_default(value):
    """An empty record is shown without its fields, which may grow."""
    if dataclasses.is_dataclass(value) and value == type(value)():
        return f"{type(value).__name__}()"
    return repr(value)


def literals_in(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        return list(typing.get_args(annotation))
    return [choice for part in typing.get_args(annotation) for choice in literals_in(part)]


def breaks(released, current):
    """Each way in which a caller of the released surface would fail with the current one."""
    for name, parts in released.items():
        if name not in current:
            yield f"{name} is gone"
            continue
        for part, facts in parts.items():
            if part not in current[name]:
                yield f"{name}: {part} is gone"
                continue
            for key, was in facts.items():
                now = current[name][part].get(key)
                if not is_kept(key, was, now):
                    yield f"{name}: {part} had {key} {was!r}, and has {now!r}"
            for key in {"min", "max"} & (current[name][part].keys() - facts.keys()):
                yield f"{name}: {part} has a new {key}"
        for part, facts in current[name].items():
            if part not in parts and facts.get("required"):
                yield f"{name}: {part} is new and required"


def is_kept(key, was, now):
    """What accepts more than it did is no break."""
    if key == "choices":
        return now is None or set(was) <= set(now)
    if key == "min":
        return now is None or now <= was
    if key == "max":
        return now is None or now >= was
    if key == "required":
        return was or not now
    if key == "any_case":
        return not was or now is not False
    return was == now


if __name__ == "__main__":
    blocks = []
    for name, parts in describe().items():
        lines = (f'  "{part}": {json.dumps(facts)}' for part, facts in parts.items())
        blocks.append(f' "{name}": {{\n' + ",\n".join(lines) + "\n }")
    print("{\n" + ",\n".join(blocks) + "\n}")
