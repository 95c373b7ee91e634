"""Removing the point of least exclusive hypervolume, again and again."""

from typing import NamedTuple

import moocore
import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.kernels import helper, kernel


class Removals(NamedTuple):
    """A row for each removal, but for `contribution`: each point's at its own or the last one."""

    removed: Ints
    runner_up: Ints
    runner_up_contribution: Floats
    contribution: Floats


def remove_recomputing(points: Floats, reference: float, count: int) -> Removals:
    """With all contributions taken anew for each removal."""
    rows, contribution = np.arange(len(points)), np.empty(len(points))
    pairs, seconds = np.empty((count, 2), np.int64), np.empty(count)
    corner = np.full(points.shape[1], reference)
    for turn in range(count):
        contribution[rows] = moocore.hv_contributions(points[rows], ref=corner)
        pairs[turn] = rows[contribution[rows].argsort(kind="stable")[:2]]
        seconds[turn], rows = contribution[pairs[turn, 1]], rows[rows != pairs[turn, 0]]
    return Removals(pairs[:, 0], pairs[:, 1], seconds, contribution)


def exclusive_boxes(point: Floats, others: Floats, reference: Floats) -> tuple[Floats, Floats]:
    """What `point` dominates and no other does, as the corners of boxes that do not overlap.

    >>> others = np.array([[0.0, 3], [4, 0]])
    >>> [x.tolist() for x in exclusive_boxes(np.array([1.0, 2]), others, np.full(2, 9.0))]
    [[[1.0, 2.0]], [[4.0, 3.0]]]
    """
    boxes = [(point, reference)] if (point < reference).all() else []
    corners = np.maximum(others, point)
    for corner in corners[moocore.is_nondominated(corners)] if len(corners) else ():
        boxes = [part for box in boxes for part in _not_dominated_by(corner, *box)]
    low, high = np.reshape(boxes, (-1, 2, len(point))).swapaxes(0, 1)
    return low, high


def _not_dominated_by(corner: Floats, low: Floats, high: Floats) -> list[tuple[Floats, Floats]]:
    if (corner >= high).any():
        return [(low, high)]
    parts = []
    for axis in np.eye(len(low), dtype=bool)[corner > low]:
        parts.append((low, np.where(axis, corner, high)))
        low = np.where(axis, corner, low)
    return parts


def remove_lazily(points: Floats, reference: float, count: int) -> Removals:
    """The same for mutually non-dominated points, faster with two or three objectives.

    A removal can only raise the others' contributions, so only the least need be taken anew.
    """
    if points.shape[1] > 3:
        return remove_recomputing(points, reference, count)
    columns = np.full((3, len(points)), reference - 1)
    columns[: points.shape[1]] = points.T
    upwards = columns[2].argsort(kind="stable")
    return Removals(*_remove(columns, upwards, float(reference), count))


@kernel
def _remove(
    columns: Floats, upwards: Ints, reference: float, count: int
) -> tuple[Ints, Ints, Floats, Floats]:
    size = len(upwards)
    alive, value, taken_in = np.ones(size, np.bool_), np.zeros(size), np.full(size, -1)
    pairs, seconds, stairs = np.full((2, count), -1), np.empty(count), np.empty((2, size + 3))
    for turn in range(count):
        for row in range(size if turn in (0, count - 1) else 0):
            if alive[row]:
                value[row] = _exclusive_volume(columns, upwards, alive, row, reference, stairs)
                taken_in[row] = turn
        for place in range(2):
            while pairs[place, turn] < 0:
                row, least = 0, np.inf
                for other in range(size):
                    if value[other] < least and alive[other] and other != pairs[0, turn]:
                        row, least = other, value[other]
                if taken_in[row] == turn:
                    pairs[place, turn] = row
                else:
                    value[row] = _exclusive_volume(columns, upwards, alive, row, reference, stairs)
                    taken_in[row] = turn
        alive[pairs[0, turn]], seconds[turn] = False, value[pairs[1, turn]]
    return pairs[0], pairs[1], seconds, value


@helper
def _exclusive_volume(
    columns: Floats, upwards: Ints, alive: Bools, row: int, reference: float, stairs: Floats
) -> float:
    """Sweep upwards, keeping the staircase that the others cut from the point's rectangle."""
    x, y, height = columns[0, row], columns[1, row], columns[2, row]
    if max(x, y, height) >= reference:
        return 0.0
    xs, ys, steps = stairs[0], stairs[1], 2
    xs[0], ys[0], xs[1], ys[1] = x, reference, reference, y
    area, volume = (reference - x) * (reference - y), 0.0
    for other in upwards:
        a, b = max(columns[0, other], x), max(columns[1, other], y)
        if a >= xs[steps - 1] or b >= ys[0] or other == row or not alive[other]:
            continue
        first = 0
        while xs[first + 1] <= a:
            first += 1
        if ys[first] <= b:
            continue
        level = min(max(columns[2, other], height), reference)
        volume, height = volume + area * (level - height), level
        first += xs[first] < a
        end = first
        while end < steps and ys[end] >= b:
            end += 1
        shift = first + 1 - end
        for k in range(steps - 1, end - 1, -1) if shift > 0 else range(end, steps, 1):
            xs[k + shift], ys[k + shift] = xs[k], ys[k]
        xs[first], ys[first], steps, area = a, b, steps + shift, 0.0
        for k in range(steps - 1):
            area += (xs[k + 1] - xs[k]) * (ys[k] - y)
        if steps == 1:
            break
    return volume + area * (reference - height)
