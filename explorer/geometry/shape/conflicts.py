"""Which objectives conflict over a front, and which add nothing to the others."""

from dataclasses import dataclass
from itertools import combinations

import moocore
import numpy as np

from explorer.arrays import Floats
from explorer.geometry.shape.description import FrontShape
from explorer.phrases import listed

CONFLICT, AGREEMENT = -0.3, 0.9  # rank correlations
STILL_ON_THE_FRONT = 0.95
_MOST_NAMED = 3


@dataclass(frozen=True)
class Conflicts:
    """`redundant` maps an objective to the one that stands in for it, or to None if constant."""

    names: tuple[str, ...]
    correlation: Floats
    redundant: dict[int, int | None]

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The conflicting pairs, the strongest first."""
        pairs = combinations(range(len(self.names)), 2)
        opposed = (pair for pair in pairs if self.correlation[pair] < CONFLICT)
        return sorted(opposed, key=self.correlation.__getitem__)

    @property
    def sentence(self) -> str:
        names, pairs = self.names, self.pairs
        named = [
            f"{names[a]} against {names[b]} ({self.correlation[a, b]:.2f})".replace("(-", "(−")
            for a, b in pairs[:_MOST_NAMED]
        ]
        named += [f"{len(pairs) - _MOST_NAMED} more"] * (len(pairs) > _MOST_NAMED)
        conflicts = f"In conflict: {listed(named)}." if pairs else "No one pair conflicts strongly."
        spare = [
            f"{names[j]} ({'constant' if twin is None else f'it follows {names[twin]}'})"
            for j, twin in self.redundant.items()
        ]
        return f"{conflicts} " + (f"Redundant: {listed(spare)}." if spare else "None is redundant.")


def conflicts_of(shape: FrontShape) -> Conflicts:
    """By Spearman's correlation over the landmarks, so that a crowded part counts no more.

    An objective is redundant if it agrees with another, and the front stays one without it.
    """
    F, varying = shape.F[shape.landmarks], np.flatnonzero(shape.frame.varying)
    correlation = np.zeros((F.shape[1], F.shape[1]))
    if len(varying):
        from scipy.stats import rankdata  # slow to import, and the first page does not need it

        ranks = rankdata(F[:, varying], axis=0)
        correlation[np.ix_(varying, varying)] = np.corrcoef(ranks, rowvar=False)
    redundant: dict[int, int | None] = dict.fromkeys(np.flatnonzero(~shape.frame.varying).tolist())
    for j in varying[::-1].tolist():
        others = [k for k in varying.tolist() if k != j and k not in redundant]
        twin = max(others, key=correlation[j].__getitem__, default=j)
        if twin != j and correlation[j, twin] > AGREEMENT:
            kept = moocore.is_nondominated(F[:, others], keep_weakly=True)
            if kept.mean() >= STILL_ON_THE_FRONT:
                redundant[j] = twin
    return Conflicts(shape.objectives.names, correlation, dict(sorted(redundant.items())))
