"""A selection rule that is a plain function of the objectives."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from types import FrameType
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule, State
from explorer.algorithms.outside.arguments import Arguments, own_copy
from explorer.algorithms.outside.copying import copied
from explorer.algorithms.outside.drawings import Drawings
from explorer.algorithms.outside.failure import FailedCall, RuleError, as_source, guarded
from explorer.algorithms.outside.observation import absent_rule, observed_decision
from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.user_code import place_in_code

T = TypeVar("T")


class Kept:
    """What a rule may return in place of its rows, to show its numbers. They change no run.

    The shape of a further keyword says how it is shown. A number for each row of F is a column.
    One number is a curve over the run. Rows of M numbers are drawn in the objectives' units: as
    rays from the ideal point if named `vectors`, and else as points. `p` together with `ideal` and
    `scale`, of M numbers each, is drawn as an Lp surface.

    Attributes:
        rows: those of F that survive, as a mask or as indices in the order of picking.
        score: a number for each row of F.
        columns: the further keywords.
    """

    def __init__(
        self, rows: ArrayLike, score: ArrayLike | None = None, **columns: ArrayLike
    ) -> None:
        self.rows, self.score, self.columns = rows, score, columns

    def __repr__(self) -> str:
        names = ["score"] * (self.score is not None) + list(self.columns)
        return f"<Kept: {np.size(self.rows)} rows, with {', '.join(names) or 'no numbers'}>"


def function_rule(function: Callable[..., Any], arguments: Arguments) -> Rule:
    """The function sees only the feasible candidates, and only when they outnumber the places.

    A callable object may keep state on itself, so each run calls a copy of its own.
    """
    name, template, pristine = arguments.name, absent_rule(arguments.name), copied(function)
    file = Path(getattr(_code_of(function), "co_filename", "my_rules.py")).name

    def select(pool: Pool, n: int, context: Context) -> Decision:
        draft = Draft(pool, n)
        rows = np.flatnonzero(draft.feasible)
        if len(rows) <= n:
            return draft.finish(template.name, {})
        F, dice = own_copy(pool.F[rows]), context.rng.bit_generator.state
        own, keywords = object_of(context.state, pristine), arguments.keywords(context, rows)
        try:
            with guarded(name), _frame_of(function) as frames:
                result = own(F, n, *[context.rng] * arguments.rng_third, **keywords)
            kept, score, drawings = _checked(result, pool.F[rows].shape, n, name, frames)
        except RuleError as error:
            call = as_call(pool, n, context)
            error.call = replace(call, rng_state=dice if call.rng_state else None)
            raise
        returned = result.rows if isinstance(result, Kept) else result
        in_order = not isinstance(returned, set) and np.shape(returned) != rows.shape  # no mask
        return own_decision(template.name, pool, rows, F, kept, drawings, score, in_order=in_order)

    def as_call(pool: Pool, n: int, context: Context) -> FailedCall:
        rows = np.flatnonzero(pool.violation == 0)
        further = as_source(arguments.keywords(context, rows))
        dice = context.rng.bit_generator.state if arguments.rng_third or "rng" in further else None
        return FailedCall(name, file, pool.F[rows], n, dice, None, further)

    remembers = "state" in arguments.asked or pristine is not function
    return replace(template, select=select, needs="", remembers=remembers, as_call=as_call)


def object_of(state: State, pristine: T) -> T:
    """The copy of a user's object that belongs to this state."""
    if "object" not in state:
        state["object"] = copied(pristine)
    return state["object"]


def own_decision(
    rule: str,
    pool: Pool,
    rows: Ints,
    F: Floats,
    kept: Ints,
    drawings: Drawings,
    score: Floats | None = None,
    *,
    in_order: bool,
) -> Decision:
    """The rule was given `rows` of the pool, left them as `F`, and picked `kept` of them."""
    flags = {
        "called": True,
        "scored": score is not None,
        "changed_input": not np.array_equal(F, pool.F[rows]),
    }
    decision = observed_decision(
        rule,
        pool,
        np.isin(np.arange(len(pool)), rows[kept]),
        {name: _by_pool_row(values, rows, len(pool)) for name, values in drawings.columns.items()},
        None if score is None else _by_pool_row(score, rows, len(pool)),
        {flag: np.asarray(True) for flag, holds in flags.items() if holds} | drawings.model,
    )
    if in_order:
        decision.order[rows[kept]] = np.arange(len(rows[kept]))
    return decision


def _by_pool_row(values: Floats, rows: Ints, size: int) -> Floats:
    column = np.full(size, np.nan)
    column[rows] = values
    return column


def _code_of(function: Any) -> Any:
    inner = inspect.unwrap(getattr(function, "func", function))
    return getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)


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
    result: Any, shape: tuple[int, ...], n: int, name: str, frames: list[FrameType]
) -> tuple[Ints, Floats | None, Drawings]:
    kept = result if isinstance(result, Kept) else Kept(result)
    try:
        score = None if kept.score is None else _scores(kept.score, shape[0])
        drawings = Drawings.of(kept.columns, *shape)
        return checked_rows(kept.rows, shape[0], n), score, drawings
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


def _scores(values: ArrayLike, size: int) -> Floats:
    try:
        scores = np.array(values, dtype=float)
    except (TypeError, ValueError):
        scores = np.empty(0)
    if scores.shape != (size,):
        raise InputError(f"score= without one number for each of the {size} rows of F")
    return scores
