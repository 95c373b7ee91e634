"""Was it worth it? A refinement beside its start, its cheap half, and the run simply going on."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from explorer.arrays import Floats
from explorer.indicators import INDICATORS, Yardstick
from explorer.newton.result import Refinement, front_of
from explorer.objectives import Objectives
from explorer.phrases import listed

if TYPE_CHECKING:
    from pandas import DataFrame

MEASURES = ("delta2", "gd", "igd", "hv")
SAME = 0.005  # a smaller relative change is not called better or worse
_NOTABLE = 0.02  # a change of another measure that speaks against the first
_HV_SAMPLES = 2**14


class ScoredSet(NamedTuple):
    """A set of points, what it cost beyond the run, and its value for each of MEASURES."""

    label: str
    F: Floats
    evaluations: int
    scores: dict[str, float | None]


@dataclass(frozen=True)
class Assessment:
    """`yardstick` holds the front that distances are measured to, if there is one."""

    yardstick: Yardstick
    before: ScoredSet
    medoids: ScoredSet
    newton: ScoredSet

    @classmethod
    def of(cls, refinement: Refinement, front: Floats | None) -> Self:
        """Of a refinement that was not skipped, against `front` or else by hypervolume alone."""
        before, medoids = front_of(refinement.before).F, front_of(refinement.iterates[0]).F
        known = np.vstack([refinement.merged.kept.F, refinement.F])
        yardstick = Yardstick.around(known) if front is None else Yardstick.shared(front)
        return cls(
            yardstick,
            score_set(yardstick, "Before", before, 0),
            score_set(yardstick, "k-medoids alone", medoids, 0),
            score_set(yardstick, "After Newton", refinement.F, refinement.evaluations),
        )

    @property
    def measures(self) -> tuple[str, ...]:
        """Those that can be taken. The first leads the verdict."""
        return ("hv",) if self.yardstick.front is None else MEASURES

    def sets(self, rival: ScoredSet | None = None) -> list[ScoredSet]:
        return [self.before, self.newton, self.medoids, *([rival] if rival else [])]

    def table(self, rival: ScoredSet | None = None) -> "DataFrame":
        """A row for each set, as text."""
        from pandas import DataFrame

        rows = {}
        for each in self.sets(rival):
            scores = {self.yardstick.label(name): each.scores[name] for name in self.measures}
            rows[each.label] = {
                **{label: "undefined" if v is None else f"{v:.4g}" for label, v in scores.items()},
                "points": str(len(each.F)),
                "extra evaluations": f"{each.evaluations:,}",
            }
        return DataFrame.from_dict(rows, orient="index")

    def basis(self, objectives: Objectives, *, supplied: bool) -> str:
        """What the sets are measured against."""
        if self.yardstick.front is None:
            against = "No true front is known, so HV alone is measured."
        else:
            against = f"Measured against {'your reference set' if supplied else 'the true front'}."
        corner = objectives.flip(self.yardstick.box(self.newton.F)[1])
        point = ", ".join(f"{value:.4g}" for value in corner)
        return f"{against} HV's reference point is ({point}), in the objectives' own units."

    def gain(self, of: ScoredSet, over: ScoredSet, measure: str | None = None) -> float | None:
        """How much better one is than the other, relatively; None if either has no value."""
        measure = measure or self.measures[0]
        new, old = of.scores[measure], over.scores[measure]
        if new is None or old is None:
            return None
        change = (new - old) / (old or new or 1.0)
        return change if INDICATORS[measure].larger_is_better else -change

    def _contrary(self, other: ScoredSet) -> str:
        """The measures by which Newton's set compares with `other` otherwise than by the first."""
        lead, changes = self.gain(self.newton, other), []
        for name in self.measures[1:]:
            gain = self.gain(self.newton, other, name)
            if lead is None or gain is None or abs(gain) < _NOTABLE:
                continue
            if abs(lead) < SAME or gain * lead < 0:
                way = "better" if gain > 0 else "worse"
                changes.append(f"{self.yardstick.label(name)} is {abs(gain):.0%} {way}")
        return listed(changes)

    def verdict(self, rival: ScoredSet | None = None) -> str:
        """What happened, and which cheaper or equally dear choice did better, if any."""
        if self.newton.scores[self.measures[0]] is None:
            return "Newton found no feasible point, so there is nothing to measure."
        others = {"k-medoids alone": self.medoids}
        if rival:
            others["going on with the run"] = rival
        label = self.yardstick.label(self.measures[0])
        it = f"In {label} it" if any(map(self._contrary, others.values())) else "It"
        gains = {name: self.gain(self.newton, other) for name, other in others.items()}
        if better := [name for name, g in gains.items() if g is not None and g <= -SAME]:
            return f"{self._outcome()} {it} loses to {' and to '.join(better)}."
        if level := [name for name, g in gains.items() if g is not None and g < SAME]:
            return f"{self._outcome()} {it} only equals {' and '.join(level)}."
        return f"{self._outcome()} {it} beats {' and '.join(others)}."

    def _outcome(self) -> str:
        measure = self.measures[0]
        label, gain = self.yardstick.label(measure), self.gain(self.newton, self.before)
        old, new = self.before.scores[measure], self.newton.scores[measure]
        if gain is None:
            return f"Newton made an infeasible population feasible: {label} is {new:.3g}."
        outcome = "helped" if gain > 0 else "made things worse"
        change = f"went from {old:.3g} to {new:.3g}"
        if abs(gain) < SAME:
            outcome, change = "changed nothing of note", f"stays at {new:.3g}"
        if contrary := self._contrary(self.before):
            return f"Newton's result is mixed: {label} {change}, but {contrary}."
        return f"Newton {outcome}: {label} {change}."


def score_set(yardstick: Yardstick, label: str, F: Floats, evaluations: int) -> ScoredSet:
    scores = {name: yardstick.measure(name, F, samples=_HV_SAMPLES) for name in MEASURES}
    return ScoredSet(label, F, evaluations, scores)
