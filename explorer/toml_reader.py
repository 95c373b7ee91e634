"""Reading a study, problem or lesson from TOML, so that every mistake names its key."""

import re
import tomllib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from explorer.errors import InputError, unknown
from explorer.parameters import Parameter, whole_number
from explorer.phrases import lookalike

T = TypeVar("T")
# Texts and comments, in which a bracket or a line's end means nothing; then those that do.
_TOKEN = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"'
    r"|'''.*?'{3,5}|'[^']*'|#[^\n]*|[\[\]{}\n]",
    re.DOTALL,
)


@contextmanager
def blaming(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from error


@dataclass(frozen=True)
class Section:
    """A table of the file. `path` is its place, such as `problems[2]`, counted from 1.

    With the `lines` of `key_lines`, a mistake names its line too.
    """

    path: str
    values: Mapping[str, Any]
    lines: Mapping[str, int] = field(default_factory=dict)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def name_of(self, key: str) -> str:
        """A key that is missing, or inside a value, gets the line of what would hold it."""
        name = self._path_of(key)
        holders = name, self.path, self.path.rpartition("[")[0]
        line = next(filter(None, map(self.lines.get, holders)), None)
        return f"line {line}, {name}" if line else name

    def _path_of(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def allow(self, keys: Collection[str]) -> None:
        for key in self.values:
            if key not in keys:
                with blaming(self.name_of(key)):
                    raise unknown("key", key, keys)

    def get(self, key: str, check: Callable[[Any], T], default: T) -> T:
        with blaming(self.name_of(key)):
            return check(self.values[key]) if key in self else default

    def need(self, key: str, check: Callable[[Any], T]) -> T:
        with blaming(self.name_of(key)):
            if key not in self:
                raise InputError("This key is missing.")
            return check(self.values[key])

    def several(self, key: str, check: Callable[[Any], T]) -> list[T]:
        """A value or a list of them; empty if the key is absent."""
        return self.get(key, lambda given: [check(value) for value in _listed(given)], [])

    def whole(self, key: str, low: int, high: int) -> int | None:
        return self.get(key, lambda value: whole_number("It", value, low, high), None)

    def numbers(self, parameters: Iterable[Parameter]) -> dict[str, float]:
        """Those of the parameters that are given."""
        return {p.name: self.get(p.name, p.check, 0.0) for p in parameters if p.name in self}

    def sections(self, key: str) -> list["Section"]:
        """A list of tables, in which a bare text stands for a table with that `name`."""
        if key not in self:
            raise InputError(f'{self.name_of(key)}: This key is missing. Add {key} = ["…"].')
        found = []
        for number, entry in enumerate(self.several(key, lambda entry: entry), 1):
            path = f"{self._path_of(key)}[{number}]"
            if not isinstance(entry, str | dict):
                raise InputError(f"{path}: It must be a name in quotes or a table, not {entry!r}.")
            values = {"name": entry} if isinstance(entry, str) else entry
            found.append(Section(path, values, self.lines))
        return found


def read_toml(content: str, version_key: str, newest: int, hint: str = "") -> Section:
    """The top table, if its format is not past `newest`. `hint` follows a syntax error."""
    # tomllib takes quadratic time and memory in the number of parts of a dotted key.
    if re.search(r"""(\.\s*+([\w-]++|"[^"\n]*+"|'[^'\n]*+')\s*+){20}""", content):
        raise InputError("The keys are nested too deeply. Write one entry a line.")
    content = content.removeprefix("\ufeff")
    try:
        top = Section("", tomllib.loads(content))
    except (ValueError, RecursionError) as error:
        cause = _lookalike_at(content, error) or f"{error}. {hint}".strip()
        raise InputError(f"This is not valid TOML: {cause}") from error
    if (version := top.get(version_key, _version, newest)) > newest:
        raise InputError(
            f"{version_key}: This is format {version}, and this version reads up to format "
            f"{newest}. Upgrade to a newer Pareto Explorer."
        )
    return top


def key_lines(content: str) -> dict[str, int]:
    r"""The line of each table and key of valid TOML, which tomllib does not keep.

    >>> key_lines("a = [\n1]\n[[step]]\n[[step]]\nb = 2")
    {'a': 1, 'step[1]': 3, 'step[2]': 4, 'step[2].b': 5}
    """
    lines: dict[str, int] = {}
    entries, table = Counter[str](), ""
    for number, statement in _statements(content.removeprefix("\ufeff") + "\n"):
        is_header, value = statement.lstrip().startswith("["), tomllib.loads(statement)
        path = "" if is_header else table
        while isinstance(value, dict) and len(value) == 1:
            [(key, value)] = value.items()
            path = f"{path}.{key}" if path else key
            entries[path] += is_header and isinstance(value, list)
            path += f"[{entries[path]}]" if entries[path] else ""
            lines.setdefault(path, number)
        table = path if is_header else table
    return lines


def _statements(content: str) -> Iterator[tuple[int, str]]:
    """Each header, or key with its whole value, and the line on which it begins."""
    number, start, depth = 1, 0, 0
    for token in _TOKEN.finditer(content):
        depth += (token[0] in ("[", "{")) - (token[0] in ("]", "}"))
        if token[0] == "\n" and not depth:
            yield number, (statement := content[start : token.end()])
            number, start = number + statement.count("\n"), token.end()


def _lookalike_at(content: str, error: Exception) -> str:
    """Only the message says where tomllib stopped."""
    if not (place := re.search(r"at line (\d+), column (\d+)\)$", str(error))):
        return ""
    line, column = map(int, place.groups())
    found = lookalike(content.split("\n")[line - 1][column - 1 : column])
    return found and f"line {line}, column {column} has {found}."


def _version(value: object) -> int:
    is_number = isinstance(value, str) and re.fullmatch(r"[0-9]{1,6}(\.0)?", value)
    return whole_number("It", float(str(value)) if is_number else value, 0, 10**6)


def _listed(given: object) -> list[Any]:
    if given == []:
        raise InputError("The list is empty. Give at least one value.")
    return given if isinstance(given, list) else [given]


def text_or_blank(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"It must be a text in quotes, not {value!r}.")
    return value


def text(value: object) -> str:
    if not text_or_blank(value).strip():
        raise InputError("The text is empty.")
    return str(value)


def texts(value: object) -> list[str]:
    if not (isinstance(value, list) and all(isinstance(item, str) for item in value)):
        raise InputError(f"It must be a list of texts, not {value!r}.")
    return value


def line(value: object) -> str:
    return " ".join(text(value).split())


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"It must be true or false, not {value!r}.")
    return value


def one_of(kind: str, choices: Collection[str]) -> Callable[[object], str]:
    """A check that takes any of the choices, in any case."""

    def check(value: object) -> str:
        wanted = text(value)
        for choice in sorted(choices, key=wanted.__ne__):
            if choice.lower() == wanted.lower():
                return choice
        raise unknown(kind, value, choices)

    return check
