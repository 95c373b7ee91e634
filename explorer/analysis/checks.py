"""What in a run's selections looks like a fault. A finding is an observation, not a verdict."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from explorer.analysis.probes import Observation, probe
from explorer.analysis.what_if import Selection
from explorer.arrays import Ints
from explorer.geometry.dominance import first_dominators
from explorer.objectives import Objectives
from explorer.phrases import counted
from explorer.runs.record import Run

if TYPE_CHECKING:
    from pandas import DataFrame

KINDS: Mapping[str, str] = MappingProxyType(
    {
        "kept-dominated": "A survivor is dominated by a dropped candidate",
        "kept-infeasible": "An infeasible candidate was kept, and a feasible one dropped",
        "lost-best": "The best value of an objective was lost",
        "kept-copies": "Copies took places from distinct candidates",
        "nan-score": "A score is undefined",
        "order-dependent": "The survivors depend on the order of the rows",
        "scale-dependent": "The survivors depend on the objectives' units",
        "not-repeatable": "The same call gives other survivors",
        "changed-input": "The rule changed the F that it was given",
    }
)
NEED_THE_RULE = "order-dependent", "scale-dependent", "not-repeatable", "changed-input"
MOST_PROBED = 20  # generations
# Variation makes a copy now and then, and sound rules let a few live, above all at the ends.
FEW_COPIES, FEW_COPIES_SHARE = 2, 0.1


class Finding(NamedTuple):
    """`by_design` says why the rule is known to do this, or is empty."""

    generation: int
    kind: str
    id: int
    text: str
    by_design: str

    @property
    def sentence(self) -> str:
        return self.text + (f" This is by design. {self.by_design}" if self.by_design else "")


def findings_of(run: Run) -> list[Finding]:
    """The record of every generation is read. A rule that is at hand is tried on some of them."""
    selections = [Selection.recorded(run, number) for number in range(1, len(run) + 1)]
    contested = [k for k, each in enumerate(selections) if _can_be_probed(each)]
    probed = set(contested[:: -(-len(contested) // MOST_PROBED) or 1])
    findings = []
    for k, selection in enumerate(selections):
        found = list(_read(selection, run.objectives))
        found += probe(selection, run.objectives) if k in probed else []
        ids, design = selection.pool.ids, selection.rule.by_design
        findings += [
            Finding(k + 1, kind, int(ids[row]), text, design.get(kind, ""))
            for kind, row, text in found
        ]
    return findings


def by_kind(findings: list[Finding]) -> dict[str, list[Finding]]:
    """What is not the rule's known design comes first."""
    groups = {kind: [each for each in findings if each.kind == kind] for kind in KINDS}
    found = [(kind, group) for kind, group in groups.items() if group]
    return dict(sorted(found, key=lambda pair: all(each.by_design for each in pair[1])))


def what_was_not_tried(run: Run) -> str:
    rule = run.rule_of(len(run))
    if not rule.needs:
        return ""
    return (
        f"Only the record was read. To be tried in another order, in other units and twice over, "
        f"the rule would need {rule.needs}."
    )


def check_table(run: Run) -> "DataFrame":
    from pandas import DataFrame

    rows = [(each.generation, each.kind, each.id, each.sentence) for each in findings_of(run)]
    table = DataFrame(rows, columns=["generation", "kind", "id", "sentence"])
    return table.astype({"generation": int, "kind": str, "id": int, "sentence": str})


def _can_be_probed(selection: Selection) -> bool:
    return not selection.rule.needs and (selection.pool.violation == 0).sum() > selection.places


def _read(selection: Selection, objectives: Objectives) -> Iterator[Observation]:
    pool, decision = selection.pool, selection.decision
    F, ids, feasible = np.array(pool.F), pool.ids, pool.violation == 0
    kept, dropped = (
        np.flatnonzero(feasible & fate) for fate in (decision.survived, ~decision.survived)
    )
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
    for j in np.flatnonzero(F[dropped].min(axis=0) < F[kept].min(axis=0, initial=np.inf)):
        row = dropped[F[dropped, j].argmin()]
        value = f"{objectives.flip(F[row])[j]:.6g}"
        yield (
            "lost-best",
            row,
            f"#{ids[row]} was dropped, and no survivor matches its {objectives.names[j]}, {value}.",
        )
    yield from _copies(selection, kept, dropped)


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
