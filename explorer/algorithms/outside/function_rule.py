"""A selection rule that is a plain function of the objectives."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.outside.failure import FailedCall, RuleError, guarded
from explorer.algorithms.outside.observation import absent_rule, observed_decision
from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.user_code import place_in_code


class Kept:
    """What a rule may return in place of its rows, to show its numbers.

    Attributes:
        rows: those of F that survive, as indices or as a mask.
        score: a number for each row of F. Like the columns it is shown, and changes no run.
        columns: any further keywords, each with a number for each row of F.
    """

    def __init__(
        self, rows: ArrayLike, score: ArrayLike | None = None, **columns: ArrayLike
    ) -> None:
        self.rows, self.score, self.columns = rows, score, columns

    def __repr__(self) -> str:
        names = ["score"] * (self.score is not None) + list(self.columns)
        return f"<Kept: {np.size(self.rows)} rows, with {', '.join(names) or 'no numbers'}>"


def function_rule(function: Callable[..., Any], name: str) -> Rule:
    """The function sees only the feasible candidates, and only when they outnumber the places."""
    takes_rng = _takes_rng(function, name)
    file = Path(getattr(_code_of(function), "co_filename", "my_rules.py")).name
    template = absent_rule(name)

    def select(pool: Pool, n: int, context: Context) -> Decision:
        draft = Draft(pool, n)
        rows = np.flatnonzero(draft.feasible)
        if len(rows) <= n:
            return draft.finish(template.name, {})
        F, state = pool.F[rows], context.rng.bit_generator.state if takes_rng else None
        try:
            with guarded(name), _frame_of(function) as frames:
                result = function(F, n, *[context.rng] * takes_rng)
            kept, score, columns = _checked(result, len(rows), n, name, frames)
        except RuleError as error:
            error.call = FailedCall(name, file, pool.F[rows], n, state)
            raise
        flags = {
            "called": True,
            "scored": score is not None,
            "changed_input": not np.array_equal(F, pool.F[rows]),
        }
        return observed_decision(
            template.name,
            pool,
            np.isin(np.arange(len(pool)), rows[kept]),
            {key: by_pool_row(values, rows, len(pool)) for key, values in columns.items()},
            None if score is None else by_pool_row(score, rows, len(pool)),
            {flag: np.asarray(True) for flag, holds in flags.items() if holds},
        )

    return replace(template, select=select, needs="")


def by_pool_row(values: Floats, rows: Ints, size: int) -> Floats:
    column = np.full(size, np.nan)
    column[rows] = values
    return column


def _takes_rng(function: Callable[..., Any], name: str) -> bool:
    signature = inspect.signature(function)
    third = [*signature.parameters.values()][2:3]
    # A third parameter with a default, such as k=3, is a setting of the rule.
    wants = bool(third) and (third[0].name == "rng" or third[0].default is third[0].empty)
    wants = wants and third[0].kind == third[0].POSITIONAL_OR_KEYWORD
    try:
        signature.bind(*range(2 + wants))
    except TypeError:
        raise InputError(
            f"A rule takes (F, n) or (F, n, rng), but {name} takes {signature}."
        ) from None
    return wants


def _code_of(function: Any) -> Any:
    return getattr(inspect.unwrap(getattr(function, "func", function)), "__code__", None)


@contextmanager
def _frame_of(function: Callable[..., Any]) -> Iterator[list[FrameType]]:
    """The call's frame, which afterwards knows the line that returned. A profiler is left alone."""
    frames: list[FrameType] = []
    code, free = _code_of(function), sys.getprofile() is None

    def catch(frame: FrameType, event: str, _: object) -> None:
        if frame.f_code is code:
            frames.append(frame)
            sys.setprofile(None)

    if free and code:
        sys.setprofile(catch)
    try:
        yield frames
    finally:
        if free:
            sys.setprofile(None)


def _checked(
    result: Any, size: int, n: int, name: str, frames: list[FrameType]
) -> tuple[Ints, Floats | None, dict[str, Floats]]:
    kept = result if isinstance(result, Kept) else Kept(result)
    try:
        score = None if kept.score is None else _column("score", kept.score, size)
        columns = {key: _column(key, values, size) for key, values in kept.columns.items()}
        return checked_rows(kept.rows, size, n), score, columns
    except InputError as fault:
        where = "".join(f" ({place_in_code(f.f_code.co_filename, f.f_lineno)})" for f in frames)
        raise RuleError(f"{name} returned {fault}{where}.") from None


def checked_rows(returned: Any, size: int, n: int) -> Ints:
    """The InputError says what was returned instead."""
    try:
        rows = np.asarray(list(returned) if isinstance(returned, set | Iterator) else returned)
    except ValueError:
        rows = np.asarray(None)
    if rows.dtype.kind == "b" and rows.shape == (size,):
        rows = np.flatnonzero(rows)
    if rows.ndim != 1 or (rows.size and rows.dtype.kind not in "iu"):
        what = (
            f"an array of {rows.dtype} with shape {rows.shape}"
            if rows.ndim
            else repr(returned)[:40]
        )
        raise InputError(f"{what}, not a list of row numbers")
    if len(rows) != n:
        raise InputError(f"{len(rows)} rows for {n} places")
    if len(outside := rows[(rows < 0) | (rows >= size)]):
        raise InputError(f"row {outside[0]}, but F has the rows 0 to {size - 1}")
    if (counts := np.bincount(rows.astype(int))).max() > 1:
        raise InputError(f"row {counts.argmax()} more than once")
    return rows


def _column(name: str, values: ArrayLike, size: int) -> Floats:
    try:
        column = np.array(values, dtype=float)
    except (TypeError, ValueError):
        column = np.empty(0)
    if column.shape != (size,) or not name.isidentifier():
        raise InputError(f"{name}= without one number for each of the {size} rows of F")
    return column
