"""What a step along a front costs, in words."""

import re

import numpy as np

from explorer.arrays import Bools, Floats
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.rates import rates_ahead, rates_at
from explorer.phrases import listed

OFF_THE_FRONT = 0.1  # how far a step may end from the surface, as a share of its gain or its cost
_FELT = 1e-5  # of an objective's range


def trade_off_sentences(shape: FrontShape, row: int) -> list[str]:
    """For each objective, what a step of improvement costs at a row, in the user's units.

    It is a round step if the slopes there lead to a place on the front. At an edge, on a crease or
    among few points they do not, and the step goes to the nearest point that is better.
    """
    if shape.far[row]:
        return []
    varying, point = np.flatnonzero(shape.frame.varying), shape.normalised(shape.F[[row]])[0]
    outline, units, sentences = shape.outline, shape.objectives.flip(shape.frame.scale), []
    nearest = outline.nearest(point)
    dimension = outline.local_dimension[nearest]
    steps = outline.points[outline.members[outline.piece[nearest]]] - point
    (rates,) = rates_at(outline, point[None])
    for place, b in enumerate(varying):
        slopes = rates_ahead(outline, point, place) if dimension == 1 else rates[:, place]
        gained = np.arange(len(varying)) == place
        # A row is a way to gain a whole range. With all dimensions, any one objective can pay.
        ways = -np.diag(slopes)[~gained] - gained if dimension == len(point) - 1 else -slopes[None]
        tenth = 10 ** np.floor(np.log10(abs(units[b]) / 10)) / abs(units[b])
        for step in (tenth, tenth / 10):
            if moves := [move for move in step * ways if _stays_on_the_front(shape, point, move)]:
                sentences.append(f"{_in_words(shape, place, moves)}.")
                break
        else:
            better = steps[(steps[:, place] < -tenth / 10) & (steps.max(axis=1) > _FELT)]
            if len(better):
                move = better[np.linalg.norm(better, axis=1).argmin()]
                sentences.append(f"At a point nearby, {_in_words(shape, place, [move])}.")
    return sentences


def _stays_on_the_front(shape: FrontShape, point: Floats, move: Floats) -> bool:
    """Whether it ends within the ranges, among the points, and on the surface of `offset`."""
    if not np.isfinite(move).all() or move.max() <= _FELT:
        return False
    end, outline = point + move, shape.outline
    tolerance = OFF_THE_FRONT * min(move.max(), -move.min())
    if np.abs(end - 0.5).max() > 0.5 + tolerance:
        return False
    gap, nearest = outline.tree.query(end)
    spacing = outline.tree.query(outline.points[nearest], [len(end) + 1])[0][0]
    return bool(gap <= spacing and abs(shape.offset(shape.frame.restore(end))[0]) <= tolerance)


def _in_words(shape: FrontShape, place: int, moves: list[Floats]) -> str:
    """Normalised moves that gain the same in one objective, of which any one may be made."""
    varying = shape.frame.varying
    names, units = np.array(shape.objectives.names), shape.objectives.flip(shape.frame.scale)

    def amounts(move: Floats, which: Bools) -> str:
        changes = (move * units[varying])[which]
        return listed(list(map(_amount, names[varying][which].tolist(), changes)))

    gained = np.arange(len(moves[0])) == place
    price = ", or ".join(amounts(move, move > _FELT) for move in moves)
    bonus = amounts(moves[0], (moves[0] < -_FELT) & ~gained)
    return f"{amounts(moves[0], gained)} costs {price}" + (bonus and f", and brings {bonus}")


def _amount(name: str, change: float) -> str:
    """
    >>> _amount("mass (kg)", -1), _amount("price in EUR", 4012.3), _amount("f1", 0.25)
    ('1 kg less mass', '4,010 EUR more price', '0.25 more f1')
    """
    named = re.fullmatch(r"(.+?) *[(\[](.+)[)\]]", name) or re.fullmatch(r"(.+) in (\S{1,5})", name)
    what, unit = (named[1], f" {named[2]}") if named else (name, "")
    return f"{float(f'{abs(change):.3g}'):,.12g}{unit} {'more' if change > 0 else 'less'} {what}"
