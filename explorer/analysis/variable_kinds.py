"""What LMEA found out about a run's variables, and where its budget went."""

from collections import Counter
from dataclasses import dataclass
from typing import Self

import numpy as np

from explorer.algorithms.rivals.lmea.analysis import SPREADS, STRAIGHT, UNGROUPED
from explorer.algorithms.rivals.lmea.rules import ANALYSIS, CONVERGENCE
from explorer.algorithms.wording import number
from explorer.arrays import Floats, Ints
from explorer.phrases import counted, listed
from explorer.runs.record import Run

PHASES = "First population", "Probes", "Trials of pairs", "Convergence steps", "Diversity steps"


def analyses_variables(run: Run) -> bool:
    return run.generation(1).decision.rule == ANALYSIS.name


def evaluations_by_phase(run: Run) -> dict[str, int]:
    spent = Counter({PHASES[0]: run.generation(1).evaluations})
    for generation in range(2, len(run) + 1):
        step = run.step(generation)
        if step.decision.rule == ANALYSIS.name:
            last_probe = spent[PHASES[0]] + int(np.prod(step.decision.model["probe_shape"]))
            probes = int((step.born.ids < last_probe).sum())
            spent.update({PHASES[1]: probes, PHASES[2]: len(step.born) - probes})
        else:
            spent[PHASES[3 if step.decision.rule == CONVERGENCE.name else 4]] += len(step.born)
    return {phase: spent[phase] for phase in PHASES}


@dataclass(frozen=True, eq=False)
class VariableKinds:
    """`angles` and `residuals` are the means over each variable's clouds of probes."""

    run: Run
    angles: Floats
    residuals: Floats
    groups: Ints

    @classmethod
    def of(cls, run: Run) -> Self | None:
        """None until every variable has been probed."""
        model = run.last.decision.model
        if "variable_groups" not in model:
            return None
        means = (model[f"variable_{name}"].mean(axis=1) for name in ("angles", "residuals"))
        return cls(run, *means, model["variable_groups"])  # type: ignore[call-arg]

    def clouds(self, variable: int) -> Ints:
        """The ids of its probes, a row for each solution that was probed."""
        _, solutions, probes = self.run.last.decision.model["probe_shape"].tolist()
        first = self.run.generation(1).evaluations + variable * solutions * probes
        return first + np.arange(solutions * probes).reshape(solutions, probes)

    @property
    def sentence(self) -> str:
        spreading, waiting = ((self.groups == kind).sum() for kind in (SPREADS, UNGROUPED))
        groups = counted(self.groups.max(initial=-1) + 1, "group")
        rest = f", and {waiting} not yet tried against those" if waiting else ""
        return (
            f"{counted(spreading, 'diversity variable')} and "
            f"{counted(len(self.groups) - spreading, 'convergence variable')}, in {groups}{rest}."
        )

    def describe(self, variable: int) -> str:
        names, group = self.run.variables.names, self.groups[variable]
        way = "a straight line" if self.residuals[variable] < STRAIGHT else "a curve"
        mates = [names[k] for k in np.flatnonzero(self.groups == group) if k != variable]
        company = (
            f"It is improved with {listed(mates[:8] + ['more'] * (len(mates) > 8))}."
            if mates
            else "It interacts with no other."
        )
        return (
            f"Changing {names[variable]} moves a solution along {way} (residual "
            f"{number(self.residuals[variable])}, limit {STRAIGHT}), at "
            f"{self.angles[variable]:.0f}° to the diagonal. So it is a "
            f"{'diversity' if group == SPREADS else 'convergence'} variable."
        ) + (f" {company}" if group >= 0 else "")
