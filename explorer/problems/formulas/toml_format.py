"""A definition as TOML text, and back."""

import re
from collections.abc import Mapping
from typing import Any

import tomli_w

from explorer.errors import InputError
from explorer.problems.formulas.definition import (
    Definition,
    Discrete,
    Formula,
    Variable,
    split_options,
)
from explorer.problems.variables import BINARY, CHOICE, INTEGER
from explorer.toml_reader import read_toml, text_or_blank

FORMAT = 2  # which added discrete variables; a problem without them is written as format 1
MAX_TOML_LENGTH = 200_000

_KEYS = ("format", "name", "variables", "helpers", "objectives", "constraints")
_DIRECTIONS = ("minimise", "minimize", "maximise", "maximize")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,17})?")


def from_toml(text: str) -> Definition:
    """The definition in `text`. Only its layout is checked here, not its formulas."""
    _check_length(text)
    top = read_toml(text, "format", FORMAT, 'Put formulas, and names such as "x1..x30", in quotes.')
    top.allow(_KEYS)
    name, document = top.get("name", text_or_blank, "My problem"), top.values
    return Definition(
        name,
        variables=tuple(_variable(*entry) for entry in _table(document, "variables")),
        objectives=tuple(_objective(*entry) for entry in _table(document, "objectives")),
        helpers=tuple(_formula(*entry) for entry in _table(document, "helpers")),
        constraints=tuple(_formula(*entry) for entry in _table(document, "constraints")),
    )


def to_toml(definition: Definition) -> str:
    """The text of `definition`, with one line an entry, in their order."""
    tables = {
        "variables": [f"{_key(each.name)} = {_declaration(each)}" for each in definition.variables],
        "helpers": [_line(formula) for formula in definition.helpers],
        "objectives": [_line(formula) for formula in definition.objectives],
        "constraints": [_line(formula) for formula in definition.constraints],
    }
    version = FORMAT if any(isinstance(each, Discrete) for each in definition.variables) else 1
    blocks = [f"format = {version}\nname = {_quoted(definition.name)}"]
    blocks += ["\n".join([f"[{title}]", *lines]) for title, lines in tables.items() if lines]
    text = "\n\n".join(blocks) + "\n"
    _check_length(text)
    return text


def _check_length(text: str) -> None:
    if len(text) > MAX_TOML_LENGTH:
        raise InputError(
            f"A problem's text has at most {MAX_TOML_LENGTH:,} characters. "
            "Shorten it with helpers, and with ranges such as x1..x30."
        )


def _table(document: Mapping[str, Any], title: str) -> list[tuple[str, Any]]:
    table = document.get(title, {})
    if not isinstance(table, dict):
        raise InputError(f"Write the {title} under [{title}], with one `name = ...` a line.")
    return list(table.items())


def _is_formula(value: object) -> bool:
    return isinstance(value, str | int | float) and not isinstance(value, bool)


def _declaration(variable: Variable | Discrete) -> str:
    bounds = f"[{_bound(variable.lower)}, {_bound(variable.upper)}]"
    if isinstance(variable, Variable):
        return bounds
    if variable.kind != CHOICE:
        return '"binary"' if variable.kind == BINARY else f"{{ integer = {bounds} }}"
    options = split_options(variable.options)
    if all(label == value for label, value in options):
        return f"{{ choice = [{', '.join(_bound(value) for _, value in options)}] }}"
    pairs = ", ".join(f"{_key(label)} = {_bound(value)}" for label, value in options)
    return f"{{ choice = {{ {pairs} }} }}"


def _variable(name: str, entry: object) -> Variable | Discrete:
    if entry == BINARY:
        return Discrete(name, BINARY)
    if not isinstance(entry, dict):
        return _bounded(name, entry)
    if entry.keys() == {INTEGER}:
        return Discrete(name, INTEGER, *_bounded(name, entry[INTEGER])[1:])
    options = entry.get(CHOICE) if len(entry) == 1 else None
    pairs = options.items() if isinstance(options, dict) else []
    words = [f"{label} = {value}" for label, value in pairs if not set(label) & set(",=")]
    values = list(options.values()) if isinstance(options, dict) else options
    if not (
        isinstance(values, list) and all(map(_is_formula, values)) and len(words) == len(pairs)
    ):
        raise InputError(
            f'Write variable {name!r} as [0, 1], {{ integer = [1, 9] }}, "binary", '
            "{ choice = [10, 16] } or { choice = { tin = 7.3, zinc = 7.1 } }."
        )
    return Discrete(name, CHOICE, options=", ".join(words or map(str, values)))


def _bounded(name: str, bounds: object) -> Variable:
    if not (isinstance(bounds, list) and len(bounds) == 2 and all(map(_is_formula, bounds))):
        raise InputError(f"Variable {name!r} needs its two bounds, as in {_key(name)} = [0, 1].")
    return Variable(name, str(bounds[0]), str(bounds[1]))


def _formula(name: str, text: object, maximise: bool = False) -> Formula:
    if not _is_formula(text):
        raise InputError(f'{name!r} needs a formula in quotes, as in {_key(name)} = "x1^2".')
    return Formula(name, str(text), maximise)


def _objective(name: str, entry: object) -> Formula:
    if not isinstance(entry, dict):
        return _formula(name, entry)
    if len(entry) != 1 or next(iter(entry)) not in _DIRECTIONS:
        raise InputError(
            f'Write objective {name!r} as {{ minimise = "..." }} or {{ maximise = "..." }}.'
        )
    [(direction, text)] = entry.items()
    return _formula(name, text, maximise=direction.startswith("max"))


def _line(formula: Formula) -> str:
    text = _quoted(formula.text)
    return f"{_key(formula.name)} = " + (f"{{ maximise = {text} }}" if formula.maximise else text)


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _quoted(name)


def _bound(text: str) -> str:
    return text if _PLAIN_NUMBER.fullmatch(text) else _quoted(text)


def _quoted(text: str) -> str:
    return tomli_w.dumps({"key": text}).removeprefix("key = ").removesuffix("\n")
