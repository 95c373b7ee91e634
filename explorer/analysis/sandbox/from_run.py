"""A run's pool, or a part of it, as a Sandbox in which its rule decides as it did in the run."""

import pickle
from contextlib import suppress
from dataclasses import replace

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import State
from explorer.analysis.sandbox.outcome import decision
from explorer.analysis.sandbox.state import Origin, Sandbox
from explorer.analysis.shrinking import SmallPool
from explorer.analysis.what_if import Replay, Selection
from explorer.runs.query import algorithm_word
from explorer.runs.record import Run


def pool_sandbox(run: Run, generation: int, small: SmallPool | None = None) -> Sandbox:
    """It calls the run's rule. A candidate without finite values is left out."""
    recorded, entry = Selection.recorded(run, generation), run.algorithm
    pool, was = recorded.pool, recorded.decision
    if small is None:
        rows = np.flatnonzero(np.isfinite(pool.violation))
        F, kept = np.array(pool.F[rows]), was.survived[rows]
    else:
        rows, F, kept = np.array([was.row_of(each) for each in small.ids]), small.F, small.kept
    title = f"{'The small pool' if small else 'The pool'} of generation {generation}"
    assert recorded.X is not None
    origin = Origin(
        f"{title}. {recorded.rule.title} needs its run, so another rule decides here.",
        Pool(np.arange(len(F)), F, pool.violation[rows], pool.is_offspring[rows]),
        was,
        dict(recorded.parameters),
        recorded.X[rows],
        recorded.moment,
    )
    names = [f"#{each}" for each in pool.ids[rows]]
    sandbox = replace(Sandbox.of(F, names, run.objectives), origin=origin)
    sandbox = replace(sandbox, keep=small.n if small else int(kept.sum()))
    if entry is None or recorded.rule.needs or entry.rules[0].name != was.rule:
        return sandbox
    states = [Replay(run, entry).state_before(generation)] * recorded.rule.remembers
    sandbox = replace(sandbox, rule=algorithm_word(run.spec))
    for state in [*filter(None, map(_packed, states)), b""]:
        note = f"{title}, with the random numbers and the settings that the rule had then."
        again = replace(sandbox, origin=replace(origin, state=state, note=note))
        if np.array_equal(decision(again, entry).survived, kept):
            return again
    note = f"{title}. Even before a point is moved, the rule keeps others here than it did then."
    return replace(sandbox, origin=replace(origin, note=note))


def _packed(state: State) -> bytes:
    """Empty if it cannot be pickled. The caller finds out whether the rule can do without."""
    with suppress(pickle.PicklingError, TypeError, AttributeError):
        return pickle.dumps(state)
    return b""
