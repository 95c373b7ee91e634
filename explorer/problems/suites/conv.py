"""CONV4-2F (Wang, Rodriguez-Fernandez, Uribe, Deutz, Cortés-Piña and Schütze 2024)."""

from typing import Any

import numpy as np

from explorer.arrays import Floats
from explorer.geometry.directions import uniform_directions
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.fronts import FRONT_SIZE
from explorer.problems.suites.shapes import row_sum

SECOND_PIECE_OFFSET = (-7.0, 0.0, 0.0, 7.0)


def _squared_distances_to_axes(X: Any) -> Any:
    return row_sum(X**2) - 2 * X + 1


def conv4_2f(X: Any) -> Values:
    negative = (X < 0).all(axis=1, keepdims=True)
    return Values(_squared_distances_to_axes(X + negative) + negative * SECOND_PIECE_OFFSET)


def _front() -> Floats:
    piece = _squared_distances_to_axes(uniform_directions(FRONT_SIZE // 2, 4))
    return np.vstack([piece, piece + SECOND_PIECE_OFFSET])


ENTRIES = (
    ProblemEntry(
        title="CONV4-2F",
        description="Four objectives, and two convex pieces far apart.",
        tags=("convex", "disconnected"),
        values=conv4_2f,
        front=_front,
        front_note="A lattice on each piece, where the problem's authors sample at random.",
        bounds=(-3, 3),
        n_obj_range=(4, 4),
        n_var=4,
        fixed_n_var=True,
    ),
)
