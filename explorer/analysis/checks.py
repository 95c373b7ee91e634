"""What in a run's selections looks like a fault. A finding is an observation, not a verdict."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, SupportsIndex

import numpy as np

from explorer.algorithms.interface import State
from explorer.analysis.probes import PROBES, Observation, probe, probes_for
from explorer.analysis.what_if import Replay, Selection, Units
from explorer.arrays import Ints
from explorer.geometry.diversity.clumps import largest_clump
from explorer.geometry.dominance import first_dominators
from explorer.objectives import Objectives
from explorer.phrases import counted
from explorer.runs.generation import Generation
from explorer.runs.loop import require_algorithm
from explorer.runs.record import Run

if TYPE_CHECKING:
    from pandas import DataFrame

KINDS: Mapping[str, str] = MappingProxyType(
    {
        "kept-dominated": "A survivor is dominated by a dropped candidate",
        "kept-infeasible": "An infeasible candidate was kept, and a feasible one dropped",
        "lost-best": "The best value of an objective was lost",
        "kept-copies": "Copies took places from distinct candidates",
        "kept-clump": "Many survivors huddle together, and a candidate far from them was dropped",
        "nan-score": "A score is undefined",
        "order-dependent": "The survivors depend on the order of the rows",
        "scale-dependent": "The survivors depend on the objectives' units",
        "shift-dependent": "The survivors depend on where the origin lies",
        "not-repeatable": "The same call gives other survivors",
        "changed-input": "The rule changed the F that it was given",
    }
)
MOST_PROBED = 20  # generations
# Variation makes a copy now and then, and sound rules let a few live, above all at the ends.
FEW_COPIES, FEW_COPIES_SHARE = 2, 0.1
# Sound rules leave smaller clumps: crowding distance by chance, and AGE-MOEA-II at a knee.
SMALLEST_CLUMP, SMALLEST_CLUMP_SHARE = 10, 0.25
ROUNDING, NEGLIGIBLE = 1e-9, 0.01  # of an objective's range


class Finding(NamedTuple):
    """`by_design` says why the rule is known to do this, or is empty.

    `harm` is 1, or for a best value that was lost, the loss as a share of the survivors' range.
    """

    generation: int
    kind: str
    id: int
    text: str
    by_design: str
    harm: float = 1.0

    @property
    def is_minor(self) -> bool:
        return bool(self.by_design) or self.harm < NEGLIGIBLE

    @property
    def sentence(self) -> str:
        if self.by_design:
            return f"{self.text} This is by design. {self.by_design}"
        return self.text + " This is of no consequence." * self.is_minor


def findings_of(run: Run) -> list[Finding]:
    """The record of every generation is read. A rule that is at hand is tried on some of them."""
    contested = [n for n in range(1, len(run) + 1) if _can_be_probed(run, n)]
    probed, findings = set(contested[:: -(-len(contested) // MOST_PROBED) or 1]), []
    state_in, probes = states_of(run), probes_for(run) if probed else []
    for number in range(1, len(run) + 1):
        selection = Selection.recorded(run, number)
        findings += findings_in_record(selection, run.objectives)
        if number in probed:
            found = probe(selection, probes, partial(state_in, number))
            findings += [_finding(selection, *each) for each in found]
    return findings


def states_of(run: Run) -> Callable[[int, Units], State]:
    """The function that gives a copy of the rule's state before a generation, in some units."""
    replay_in = cache(lambda units: Replay(run, require_algorithm(run.spec, run.algorithm), units))

    def state_in(generation: int, units: Units) -> State:
        if not run.rule_of(generation).remembers:
            return {}
        return replay_in(units).state_before(generation)

    return state_in


def findings_in_record(selection: Selection, objectives: Objectives) -> list[Finding]:
    """Those for which the rule need not be called again."""
    losses = [_finding(selection, "lost-best", *each) for each in _lost_best(selection, objectives)]
    return [_finding(selection, *each) for each in _read(selection)] + losses


def _finding(
    selection: Selection, kind: str, row: SupportsIndex, text: str, harm: float = 1.0
) -> Finding:
    solution, design = int(selection.pool.ids[row]), selection.rule.by_design.get(kind, "")
    return Finding(selection.moment.generation, kind, solution, text, design, harm)


def by_kind(findings: list[Finding]) -> dict[str, list[Finding]]:
    """The kinds in order of harm. What is by design or of no consequence comes last, and within
    a kind too."""
    ordered = sorted(findings, key=lambda each: each.is_minor)
    groups = {kind: [each for each in ordered if each.kind == kind] for kind in KINDS}
    harm = {k: sum(each.harm for each in group if not each.is_minor) for k, group in groups.items()}
    return {kind: groups[kind] for kind in sorted(KINDS, key=lambda k: -harm[k]) if groups[kind]}


def summary(findings: list[Finding], generations: int) -> str:
    minor, length = sum(each.is_minor for each in findings), counted(generations, "generation")
    rest = f", and {minor:,} by design or of no consequence" * bool(minor)
    return f"{counted(len(findings) - minor, 'finding')} in {length}{rest}."


def not_tried(run: Run) -> dict[str, str]:
    """The kinds that could not have been found in this run, each with a sentence that says why."""
    numbers = range(1, len(run) + 1)
    decisions = [run.generation(number).decision for number in numbers]
    if not any(_dropped_a_feasible_one(run.generation(number)) for number in numbers):
        return dict.fromkeys(KINDS, "No selection has yet dropped a feasible candidate.")
    untried = {}
    if not any(_can_be_probed(run, number) for number in numbers):
        needs = run.rule_of(len(run)).needs or "more feasible candidates than places"
        untried = dict.fromkeys(PROBES, f"To be called again, the rule would need {needs}.")
    if run.spec.real_pop_size < SMALLEST_CLUMP + len(run.objectives):
        untried["kept-clump"] = "The population is too small to tell a clump from chance."
    if not any("called" in each.model for each in decisions):
        why = "Only a function or a Survival of your own is watched for that."
        untried |= dict.fromkeys(("nan-score", "changed-input"), why)
    elif not any("scored" in each.model for each in decisions):
        untried["nan-score"] = "The rule returned no score."
    return untried


def by_reason(untried: Mapping[str, str]) -> dict[str, list[str]]:
    return {why: [kind for kind in untried if untried[kind] == why] for why in untried.values()}


def check_table(run: Run) -> "DataFrame":
    from pandas import DataFrame

    rows = [(each.generation, each.kind, each.id, each.sentence) for each in findings_of(run)]
    table = DataFrame(rows, columns=["generation", "kind", "id", "sentence"])
    return table.astype({"generation": int, "kind": str, "id": int, "sentence": str})


def _dropped_a_feasible_one(generation: Generation) -> bool:
    return bool((generation.pool.violation[~generation.decision.survived] == 0).any())


def _can_be_probed(run: Run, generation: int) -> bool:
    if run.rule_of(generation).needs:
        return False
    return bool((run.generation(generation).pool.violation == 0).sum() > run.spec.real_pop_size)


def _read(selection: Selection) -> Iterator[Observation]:
    pool, decision = selection.pool, selection.decision
    F, ids, feasible = np.array(pool.F), pool.ids, pool.violation == 0
    kept, dropped = _feasible_fates(selection)
    if "changed_input" in decision.model:
        yield "changed-input", 0, "The rule wrote into F. It had a copy, so the run is unharmed."
    if "scored" in decision.model:
        for row in np.flatnonzero(feasible & np.isnan(decision.score)):
            yield "nan-score", row, f"The score of #{ids[row]} is not a number."
    if not len(dropped):
        return
    for row in np.flatnonzero(~feasible & decision.survived):
        text = (
            f"#{ids[row]} is infeasible and was kept, while the feasible #{ids[dropped[0]]} went."
        )
        yield "kept-infeasible", row, text
    for row, better in zip(kept, first_dominators(F, kept, dropped), strict=True):
        if better >= 0:
            yield (
                "kept-dominated",
                row,
                f"#{ids[row]} was kept, but the dropped #{ids[better]} dominates it.",
            )
    yield from _copies(selection, kept, dropped)
    yield from _clump(selection, kept, dropped)


def _clump(selection: Selection, kept: Ints, dropped: Ints) -> Iterator[Observation]:
    """If a later front has survivors, either the first was not cut, or that is the fault."""
    ids, rank = selection.pool.ids, selection.decision.rank
    if len(kept) < SMALLEST_CLUMP or rank[kept].any():
        return
    clump = largest_clump(selection.pool.F, kept, dropped)
    if clump and len(clump.members) >= max(SMALLEST_CLUMP, SMALLEST_CLUMP_SHARE * len(kept)):
        centre, outsider = ids[clump.members[0]], ids[clump.outsider]
        text = (
            f"{len(clump.members)} of the {len(kept)} survivors lie around #{centre}, within "
            f"{clump.lead / 2:.1%} of the range, while the dropped #{outsider} beats each survivor "
            f"by {clump.lead:.1%} in some objective."
        )
        yield "kept-clump", clump.outsider, text


def _lost_best(selection: Selection, objectives: Objectives) -> Iterator[tuple[int, str, float]]:
    """The row, a sentence and the harm."""
    pool, (kept, dropped) = selection.pool, _feasible_fates(selection)
    best = pool.F[kept].min(axis=0, initial=np.inf)
    for j in np.flatnonzero(pool.F[dropped].min(axis=0, initial=np.inf) < best):
        row = dropped[pool.F[dropped, j].argmin()]
        loss, reach = (
            best[j] - pool.F[row, j],
            pool.F[kept, j].max(initial=-np.inf) - pool.F[row, j],
        )
        if (harm := float(loss / reach) if len(kept) else 1.0) > ROUNDING:
            value = f"{objectives.names[j]}, {objectives.flip(pool.F[row])[j]:.6g}"
            by = f" The next best is {loss:.2g} worse." * bool(len(kept))
            yield (
                row,
                f"#{pool.ids[row]} was dropped, and no survivor matches its {value}.{by}",
                harm,
            )


def _feasible_fates(selection: Selection) -> tuple[Ints, Ints]:
    """The rows of the feasible candidates that were kept, and of those that were dropped."""
    feasible, survived = selection.pool.violation == 0, selection.decision.survived
    return np.flatnonzero(feasible & survived), np.flatnonzero(feasible & ~survived)


def _copies(selection: Selection, kept: Ints, dropped: Ints) -> Iterator[Observation]:
    F, ids, rank = selection.pool.F, selection.pool.ids, selection.decision.rank
    first: dict[bytes, int] = {}
    surplus = [row for row in kept.tolist() if first.setdefault(F[row].tobytes(), row) != row]
    if len(surplus) > max(FEW_COPIES + F.shape[1], FEW_COPIES_SHARE * len(kept)):
        row = max(surplus, key=rank.__getitem__)
        distinct = (each for each in dropped if F[each].tobytes() not in first)
        if (
            other := next((each for each in distinct if rank[each] <= rank[row]), None)
        ) is not None:
            original = ids[first[F[row].tobytes()]]
            copies = counted(len(surplus), "survivor")
            yield (
                "kept-copies",
                row,
                (
                    f"{copies} are copies, as #{ids[row]} is of #{original}, while "
                    f"the distinct #{ids[other]}, of no later front, was dropped."
                ),
            )
