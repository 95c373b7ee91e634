"""The way in: `read_front`.

bytes ─ unpacking ─┬─ decoding ─ splitting ─┬─ header, numerals: detection ─┬─ roles,
                   ├─ workbook ─────────────┘                               │  constraints:
                   ├─ json_text, matlab, matrices ─ nested, fields ─────────┤  choice
                   └─ parquet, optuna_study, deap ──────────────────────────┘
"""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import IO, Any

import numpy as np

from explorer.errors import InputError
from explorer.files.choice import front_of
from explorer.files.columns.constraints import Sign
from explorer.files.columns.fields import columns_of
from explorer.files.columns.lookup import Columns, Constraints, with_roles
from explorer.files.columns.orientation import oriented
from explorer.files.formats.deap import is_population, population_sheet
from explorer.files.formats.dispatch import choose_sheet, read_sheets
from explorer.files.formats.jmetal import variables_file, with_variables
from explorer.files.formats.optuna_study import with_recent_trials
from explorer.files.front import Front
from explorer.files.options import Option
from explorer.files.sheet import Hints, Remark, Sheet
from explorer.files.unpacking import read_bytes
from explorer.limits import MAX_FILE_BYTES

Source = str | PathLike[str] | bytes | IO[Any]


class FrontWarning(UserWarning):
    """A front was read, but rows were dropped or something had to be guessed."""


def read_front(
    path: Source,
    objectives: Columns | None = None,
    maximise: Columns | None = None,
    *,
    variables: Columns | None = None,
    constraints: Constraints | None = None,
    group_by: Columns | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    transpose: bool | None = None,
    constraint_sign: Sign | None = None,
    keep_infeasible: bool = False,
) -> Front:
    """Read a front from text, JSON, .xlsx, Parquet, .npy, .npz, .mat or Optuna's storage.

    Columns are given by name, or by their position in the file from 0. Whatever is None is taken
    from the content. Guesses and dropped rows are reported as a `FrontWarning`. The file may be
    packed with gzip or xz. Beside jMetal's FUN file, its VAR file gives the variables.

    Args:
        path: a path, an open file, a file's bytes, or a text of several lines.
        objectives: the columns that are objectives.
        maximise: those of them that are maximised, or one flag an objective.
        variables: columns that are variables, and so no objectives.
        constraints: limits such as "Stress <= 250". A row that breaks one is infeasible.
        group_by: the columns that tell sets apart.
        sheet: the worksheet, matrix or study to read, if there are several.
        decimal: the decimal mark, "." or ",".
        encoding: the encoding of a text file, such as "cp1250".
        header: whether the first full row holds names.
        transpose: whether each column is a point.
        constraint_sign: the sign of a constraint that holds, "negative" or "positive".
        keep_infeasible: let infeasible rows be on the front.

    >>> front = read_front("cost;gain\\n1,5;2\\n3;4,5\\n3;1", maximise="gain")
    >>> front.names, front.F.tolist(), front.dominated.tolist()
    (['cost', 'gain'], [[1.5, 2.0], [3.0, 4.5], [3.0, 1.0]], [False, False, True])
    """
    hints = Hints(decimal, encoding, header)
    reading = Reading(
        *(objectives, maximise, group_by, sheet, hints, transpose),
        *(constraint_sign, keep_infeasible, variables, constraints),
    )
    front = reading.front(path)
    warn_of(front.name, front.doubts)
    return front


def warn_of(name: str, doubts: Iterable[Remark]) -> None:
    for doubt in doubts:
        warnings.warn(f"{name}: {doubt.worded(Option.as_keyword)}", FrontWarning, stacklevel=3)


@dataclass(frozen=True)
class Reading:
    """The options of `read_front`, for one file or many. Its fronts only hold their warnings."""

    objectives: Columns | None = None
    maximise: Columns | None = None
    group_by: Columns | None = None
    sheet: str | None = None
    hints: Hints = field(default_factory=Hints)
    transpose: bool | None = None
    constraint_sign: Sign | None = None
    keep_infeasible: bool = False
    variables: Columns | None = None
    constraints: Constraints | None = None

    def front(self, source: Source) -> Front:
        name, data = _named_content(source)
        table = choose_sheet(read_sheets(data, self.hints), self.sheet)
        if isinstance(source, str | PathLike) and (partner := variables_file(name)):
            table = _beside(table, Path(source).expanduser().with_name(partner), self.hints)
        return self.front_in(table, name)

    def front_in(self, table: Sheet, name: str) -> Front:
        if self.transpose is not None or self.objectives is None:
            table = oriented(table, self.transpose)
        return front_of(
            with_roles(table, self.variables, self.constraints),
            self.objectives,
            self.maximise,
            self.group_by,
            name,
            constraint_sign=self.constraint_sign,
            keep_infeasible=self.keep_infeasible,
        )


def as_front(x: Any, maximise: Columns | None = None) -> Front:
    """A Front as it is, a population of DEAP, or an array with a row a point."""
    if isinstance(x, Front):
        return x
    if is_population(x):
        return Reading(maximise=maximise).front_in(population_sheet(x), "Your front")
    try:
        F = np.array(x, dtype=float)
    except (TypeError, ValueError):
        F = np.empty(0)
    if F.ndim != 2 or not F.size:
        raise InputError(
            f"This {type(x).__name__} is neither a run, a front nor an array with a row a point. "
            "See to_run, read_run and read_front."
        )
    sheet = Sheet.of_columns(columns_of("F", F))
    return Reading(range(F.shape[1]), () if maximise is None else maximise).front_in(
        sheet, "Your front"
    )


def _beside(table: Sheet, partner: Path, hints: Hints) -> Sheet:
    if not partner.is_file():
        return table
    return with_variables(table, partner.name, read_bytes(partner), hints)


def _named_content(source: Source) -> tuple[str, bytes]:
    if isinstance(source, PathLike) or (isinstance(source, str) and "\n" not in source):
        return Path(source).name, with_recent_trials(Path(source), read_bytes(source))
    content = source.read(MAX_FILE_BYTES + 1) if hasattr(source, "read") else source
    if not isinstance(content, str | bytes):
        raise InputError(
            f"A front is read from a path, text or bytes, not {type(source).__name__}."
        )
    return "Your front", content.encode(errors="replace") if isinstance(content, str) else content
