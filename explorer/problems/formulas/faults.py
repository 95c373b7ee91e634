"""Errors that know their place: which formula, and which characters of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from explorer.errors import InputError
from explorer.problems.formulas.definition import Section

_CONTEXT = 24


class Span(NamedTuple):
    start: int
    end: int


class DefinitionEntry(NamedTuple):
    """An entry of a definition."""

    section: Section
    row: int
    name: str


class FormulaError(InputError):
    """A fault in one entry of a problem.

    Attributes:
        reason: the cause and the remedy, without the place.
        span: the characters of `text` that are at fault, or None if the entry is as a whole.
        text: the formula.
        place: the entry.
    """

    def __init__(self, reason: str, span: Span | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.span = span
        self.text = ""
        self.place: DefinitionEntry | None = None

    def __str__(self) -> str:
        if self.place is None:
            return self.reason
        where = f"{self.place.section.removesuffix('s').capitalize()} {self.place.name[:60]!r}"
        if self.span:
            before, culprit, after = self.excerpt()
            where += f", character {self.span.start + 1} ({before}»{culprit}«{after})"
        return f"{where}: {self.reason}"

    def excerpt(self) -> tuple[str, str, str]:
        """The text before the fault, of it and after it, cut to fit on one line."""
        text = "".join(letter if letter.isprintable() else " " for letter in self.text)
        start, end = self.span or (0, len(text))
        before, culprit, after = text[:start], text[start:end], text[end:]
        if len(before) > _CONTEXT:
            before = "…" + before[-_CONTEXT:]
        return before, _cut(culprit), _cut(after)


@contextmanager
def located(place: DefinitionEntry, text: str = "") -> Iterator[None]:
    """Tell any FormulaError raised inside where it happened."""
    try:
        yield
    except FormulaError as error:
        error.place, error.text = place, text
        raise


def _cut(text: str) -> str:
    return text if len(text) <= _CONTEXT else text[:_CONTEXT] + "…"
