"""What would mislead someone who only looked at a run's front."""

import numpy as np

from explorer.problems.feasibility import EQUALITY_TOLERANCE
from explorer.runs.record import Run


class RunWarning(UserWarning):
    """A run has finished, but its front may not be what it seems."""


def cautions(run: Run) -> list[str]:
    H = run.solutions.H
    missed = (np.abs(H) > EQUALITY_TOLERANCE).any(axis=1).mean()
    repaired = run.spec.projection or run.repair is not None
    if not H.shape[1] or (repaired and missed < 0.5) or not missed:
        return []
    remedy = "Eliminate a variable, or give a repair that meets them."
    return [
        f"{missed:.0%} of the evaluations missed the equality constraints, so the front may be "
        f"only a fragment. {remedy}"
    ]
