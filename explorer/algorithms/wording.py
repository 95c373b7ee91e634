"""Phrases that the rules' explanations share."""

import numpy as np

from explorer.algorithms.decision import Decision
from explorer.arrays import Floats
from explorer.limits import MAX_VALUE


def number(value: float, rival: float = np.nan) -> str:
    """Three significant digits, or as many as tell it from a `rival` that it is compared with.

    >>> number(0.054321), number(float("inf")), number(1.00004, 1.00001)
    ('0.0543', '∞', '1.00004')
    """
    apart = (d for d in range(3, 18) if f"{value:.{d}g}" != f"{rival:.{d}g}")
    return f"{value:.{next(apart, 3)}g}".replace("inf", "∞")


def against_last_kept(decision: Decision, row: int) -> tuple[str, str]:
    """Its score, and a clause on the score that it had to reach, if its front was cut."""
    score, front = decision.score[row], decision.rank == decision.rank[row]
    kept = decision.score[front & decision.survived]
    if not 0 < len(kept) < front.sum():
        return number(score), ""
    return number(score, kept.min()), f"; the last point kept scored {number(kept.min(), score)}"


def no_feasible_solution(violation: Floats) -> str:
    if np.isinf(least := violation.min()):
        return f"No feasible solution: every evaluation is undefined or beyond ±{MAX_VALUE:g}."
    return f"No feasible solution: the least violation is {least:.4g}."


def degrees(radians: float) -> str:
    return f"{number(np.degrees(radians))}°"


def told_apart(one: float, other: float) -> tuple[str, str]:
    return number(one, other), number(other, one)


def against_rival(decision: Decision, row: int) -> tuple[str, str]:
    """Its score and its rival's."""
    rival = decision.row_of(int(decision.rival[row]))
    return told_apart(decision.score[row], np.nan if rival is None else decision.score[rival])
