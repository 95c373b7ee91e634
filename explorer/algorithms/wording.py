"""Phrases that the rules' explanations share."""

import numpy as np

from explorer.algorithms.decision import Decision
from explorer.arrays import Floats


def number(value: float) -> str:
    """Three significant digits.

    >>> number(0.054321), number(float("inf"))
    ('0.0543', '∞')
    """
    return f"{value:.3g}".replace("inf", "∞")


def against_last_kept(decision: Decision, row: int) -> str:
    """The score that it had to reach, if its front was cut."""
    front = decision.rank == decision.rank[row]
    kept = decision.score[front & decision.survived]
    if not 0 < len(kept) < front.sum():
        return ""
    return f"; the last point kept scored {number(kept.min())}"


def no_feasible_solution(violation: Floats) -> str:
    if np.isinf(least := violation.min()):
        return "No feasible solution: every evaluation is undefined."
    return f"No feasible solution: the least violation is {least:.4g}."


def degrees(radians: float) -> str:
    return f"{number(np.degrees(radians))}°"


def score_of(decision: Decision, solution: int) -> str:
    return number(float(decision.score[decision.row_of(solution)]))
