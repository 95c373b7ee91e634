"""A table as a file holds it, before anyone has said which columns are objectives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from explorer.arrays import Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.files.columns.limits import Limit
from explorer.files.options import Option
from explorer.files.unpacking import byte_limit
from explorer.limits import MAX_FILE_BYTES, MAX_FILE_NESTING, MAX_FILE_ROWS
from explorer.phrases import counted

MAX_COLUMNS = 10_000
MAX_CELLS = MAX_FILE_BYTES // 2

Role = Literal["", "objective", "variable", "other"]


class NoTableError(InputError):
    """This part of a file is no table of numbers, though another part may be."""


@dataclass(frozen=True)
class Hints:
    """Answers to what a file can leave open. None means that the content decides.

    Attributes:
        decimal: the decimal mark, "." or ",".
        encoding: the name of a text encoding, such as "cp1250".
        header: whether the first full row holds the names of the columns.
    """

    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark is '.' or ',', not {self.decimal!r}.")


class Remark(NamedTuple):
    """A sentence on how the file was read. A doubtful one tells of a guess or a loss.

    One with an `option` tells of a guess on which every conclusion depends.
    """

    text: str
    doubtful: bool = False
    option: Option | None = None

    def worded(self, spell: Callable[[Option], str] = Option.as_flag) -> str:
        """The sentence, and then its option."""
        option = self.option
        return f"{self.text} {option.purpose}: {spell(option)}" if option else self.text


class Dropped(NamedTuple):
    """Rows that were left out for one reason."""

    reason: str
    lines: tuple[int, ...]

    def __str__(self) -> str:
        rows = counted(len(self.lines), "row")
        return f"Dropped {rows} ({line_list(self.lines)}): {self.reason}."


class Column(NamedTuple):
    """`name` is empty if the file gives none, and `numbers` is NaN where a cell is no number.

    `text` holds the cells of a column that is not mostly numbers, and is None otherwise.
    `role`, `maximised` and `limits` are empty unless the file's structure or the user gives them.
    """

    name: str
    numbers: Floats
    text: Sequence[str] | None = None
    role: Role = ""
    maximised: bool | None = None
    limits: tuple[Limit, ...] = ()

    @property
    def is_numeric(self) -> bool:
        return self.text is None

    @property
    def cells(self) -> Sequence[str] | Floats:
        return self.numbers if self.text is None else self.text


@dataclass(frozen=True, eq=False)
class Sheet:
    """One table of a file.

    Attributes:
        lines: for each row its line in the file, or its row in a matrix, counted from 1.
        blocks: for each row a number that rises after a blank line or a comment.
        headings: for each row what the lines above its block say, such as "gen = 3", by name.
    """

    columns: tuple[Column, ...]
    lines: Ints
    blocks: Ints
    remarks: tuple[Remark, ...] = ()
    dropped: tuple[Dropped, ...] = ()
    headings: NamedArrays = field(default_factory=dict)
    labels: tuple[str, ...] = field(init=False)

    @classmethod
    def of_columns(cls, columns: Sequence[Column], *remarks: Remark) -> "Sheet":
        """One block, whose rows are numbered from 1."""
        rows = np.arange(len(columns[0].numbers))
        return cls(tuple(columns), rows + 1, np.zeros_like(rows), remarks)

    def __post_init__(self) -> None:
        object.__setattr__(self, "labels", _distinct_labels(self.columns))

    @property
    def has_names(self) -> bool:
        return any(column.name for column in self.columns)

    @property
    def numeric_labels(self) -> list[str]:
        return [label for label, c in zip(self.labels, self.columns, strict=True) if c.is_numeric]


def _distinct_labels(columns: Sequence[Column]) -> tuple[str, ...]:
    labels: dict[str, None] = {}
    for position, column in enumerate(columns):
        label = column.name or f"column {position}"
        while label in labels:
            label += f" (column {position})"
        labels[label] = None
    return tuple(labels)


def check_size(rows: int, columns: int = 1) -> None:
    """Refuse a table that is past a limit."""
    if rows > MAX_FILE_ROWS:
        raise InputError(f"The file has more than {MAX_FILE_ROWS:,} rows. Thin it or split it.")
    most = MAX_CELLS if byte_limit() >= MAX_FILE_BYTES else byte_limit() // 10
    if columns > MAX_COLUMNS or rows * columns > most:
        raise InputError(
            f"The file has more than {MAX_COLUMNS:,} columns or {most:,} cells. "
            "Keep only the objectives, with one point a row."
        )


def check_nesting(depth: int) -> None:
    if depth > MAX_FILE_NESTING:
        raise InputError(
            f"The file is nested more than {MAX_FILE_NESTING} levels deep. Save the front alone."
        )


def line_list(lines: Sequence[int], most: int = 8) -> str:
    """Line numbers for a sentence.

    >>> line_list([2, 5, 6, 7, 9, 12], most=3)
    'lines 2, 5–7, 9, …'
    """
    numbers = np.asarray(lines)
    gaps = np.diff(numbers) != 1
    firsts, lasts = numbers[np.r_[True, gaps]], numbers[np.r_[gaps, True]]
    runs = [f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts[:most], lasts, strict=False)]
    return ("line " if len(lines) == 1 else "lines ") + ", ".join(
        runs + ["…"] * (len(firsts) > most)
    )
