"""A finding on a small pool, written as a test that needs only the rule's file."""

import textwrap

import numpy as np

from explorer.algorithms.outside.failure import UNWRITABLE, FailedCall
from explorer.analysis.checks import KINDS
from explorer.analysis.probes import UNCHANGED, RuleProbe, Trial
from explorer.analysis.what_if import Selection
from explorer.geometry.diversity.clumps import largest_clump

_SURVIVORS = '''\
def survivors(result):
    """The rows that the rule returned, as a mask."""
    kept = np.zeros(len(F), dtype=bool)
    kept[list(getattr(result, "rows", result))] = True
    return kept
'''
_RNG = "np.random.default_rng(0)"
_REPEATS = 30  # on a few points, a rule with a generator of its own may repeat itself by luck


def pytest_case(kind: str, trial: Trial, probe: RuleProbe | None, sentence: str) -> str:
    """Empty if the rule is the catalogue's, or has a state that cannot be written."""
    selection = trial.selection
    if selection.rule.as_call is None:
        return ""
    inputs = [trial.inputs(each) for each in (UNCHANGED, probe or UNCHANGED)]
    has_a_past = bool(inputs[0][1].state)
    calls = [selection.rule.as_call(pool, selection.places, context) for pool, context in inputs]
    state = calls[0].further.get("state", UNWRITABLE)
    if has_a_past and UNWRITABLE in state:
        return ""
    body = _comparison(probe, *calls) if probe else _assertion(kind, calls[0], selection)
    about = f"{KINDS[kind]}. {sentence} Put this file beside {calls[0].file}, and run pytest."
    lines = [
        *(f"# {line}" for line in textwrap.wrap(" ".join(about.split()), 96)),
        "from pathlib import Path",
        *calls[0].definitions(f"str(Path(__file__).with_name({calls[0].file!r}))"),
        *(_SURVIVORS, ""),
        f"def test_{kind.replace('-', '_')}():",
        *(f"    {line}" for line in body),
    ]
    return "\n".join(lines) + "\n"


def _kept(call: FailedCall, F: str = "F.copy()", rule: str = "load_rule()") -> str:
    return f"survivors({call.expression(F, _RNG, rule)})"


def _comparison(probe: RuleProbe, before: FailedCall, after: FailedCall) -> list[str]:
    lines, (factors, offsets) = [f"kept = {_kept(before)}"], probe.units
    if probe.reorders:
        same = (after.F[:, None] == before.F).all(axis=2)
        lines.insert(0, f"order = {same.argmax(axis=1).tolist()}")
        return [
            *lines,
            f"again = {_kept(after, 'F[order]')}",
            "assert (again == kept[order]).all()",
        ]
    if probe.kind == "not-repeatable":
        kept = f"kept = [{_kept(before, rule='rule')} for _ in range({_REPEATS})]"
        return ["rule = load_rule()", kept, "assert (kept == kept[0]).all()"]
    other = f"F * {factors}" if probe.kind == "scale-dependent" else f"F + {offsets}"
    return [*lines, f"again = {_kept(after, other)}", "assert (again == kept).all()"]


def _assertion(kind: str, call: FailedCall, selection: Selection) -> list[str]:
    violation = selection.pool.violation
    seen = violation == 0 if call.violation is None else np.isfinite(violation)
    F, kept, feasible = call.F, selection.decision.survived[seen], violation[seen] == 0
    first = f"kept = {_kept(call)}"
    match kind:
        case "changed-input":
            return ["given = F.copy()", call.expression("given", _RNG), "assert (given == F).all()"]
        case "nan-score":
            return [f"assert not np.isnan({call.expression('F.copy()', _RNG)}.score).any()"]
        case "kept-infeasible":
            mask = f"feasible = np.array({feasible.tolist()})"
            return [mask, first, "assert kept[feasible].all() or feasible[kept].all()"]
        case "kept-dominated":
            dominates = "((dropped <= F[kept]).all(axis=1) & (dropped < F[kept]).any(axis=1)).any()"
            return [first, "for dropped in F[~kept]:", f"    assert not {dominates}"]
        case "lost-best":
            return [first, "assert (F[kept].min(axis=0) == F.min(axis=0)).all()"]
        case "kept-copies":
            distinct = len(np.unique(F[kept], axis=0))
            return [first, f"assert len(np.unique(F[kept], axis=0)) > {distinct}"]
    clump = largest_clump(F, np.flatnonzero(kept & feasible), np.flatnonzero(~kept & feasible))
    assert clump is not None
    named = f"clump, outsider = {sorted(clump.members.tolist())}, {clump.outsider}"
    return [named, first, "assert kept[outsider] or not kept[clump].all()"]
