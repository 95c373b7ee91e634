"""A shape in words."""

import re
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from explorer.arrays import Bools
from explorer.geometry.shape.local import CONCAVE, CONVEX
from explorer.geometry.shape.outline import Outline
from explorer.geometry.shape.pieces import link_lengths
from explorer.geometry.shape.rates import rates_ahead
from explorer.phrases import counted, listed

if TYPE_CHECKING:
    from explorer.geometry.shape.description import FrontShape

POINTS_A_DIMENSION = 10
NOISY = 0.005
MANY_DOMINATED = 0.25
WORTH_A_WORD = 0.15  # the share of a front that a bend or a narrow part must have to be named


def exponent_in_words(p: float, n_obj: int) -> str:
    """
    >>> exponent_in_words(1.98, 3), exponent_in_words(0.5, 2)
    ('close to a sphere', 'bent in towards the ideal point')
    """
    if p < 0.92:
        return "bent in towards the ideal point"
    if p <= 1.08:
        return "close to a straight line" if n_obj == 2 else "close to a plane"
    if p < 1.85:
        return "bulging, but less than a " + ("circle" if n_obj == 2 else "sphere")
    if p <= 2.15:
        return "close to a circle" if n_obj == 2 else "close to a sphere"
    return "bulging towards the corner of a " + ("square" if n_obj == 2 else "box")


def sentence_for(shape: "FrontShape") -> str:
    if len(shape.outline.points) == 1:
        return " ".join(["A single point: the objectives do not conflict here.", *_doubts(shape)])
    knees = counted(len(shape.knees), "knee") if len(shape.knees) else ""
    if shape.is_lp_surface:
        summary = f"{_formula(shape)}." + (knees and f" It has {knees}.")
        if apart := len(shape.dimensions) - 1:
            summary += f" Gaps cut off {counted(apart, 'small piece')}."
    else:
        bend = ", with ".join(filter(None, [_bend(shape), knees]))
        summary = "; ".join(filter(None, [_form(shape).capitalize(), bend, _formula(shape)])) + "."
    return " ".join([summary, *_doubts(shape)])


def _form(shape: "FrontShape") -> str:
    counts = Counter(shape.dimensions)
    if len(shape.dimensions) == 1:
        (dimension,) = shape.dimensions
        narrow = (
            dimension > 1
            and _share(shape.outline, shape.outline.local_dimension == 1) > WORTH_A_WORD
        )
        return f"one {_noun(dimension)}" + " that narrows to a curve in places" * int(narrow)
    if counts[0] == len(shape.dimensions) - 1:
        return f"one {_noun(max(counts))} and {counted(counts[0], 'lone point')}"
    if len(counts) == 1:
        return f"{len(shape.dimensions)} separate {_noun(shape.dimensions[0])}s"
    kinds = [counted(counts[each], _noun(each)) for each in sorted(counts, reverse=True)]
    return f"{len(shape.dimensions)} separate pieces: {listed(kinds)}"


def _noun(dimension: int) -> str:
    return ("lone point", "curve", "sheet", f"{dimension}-dimensional surface")[min(dimension, 3)]


def _share(outline: Outline, landmarks: Bools) -> float:
    """By the length of their links, so that a sparse part counts for its extent."""
    lengths = link_lengths(outline.points, outline.links)
    return float(lengths @ landmarks[outline.links].mean(axis=1) / lengths.sum())


def _bend(shape: "FrontShape") -> str:
    outline, bends = shape.outline, shape.outline.bends
    if 4 * shape.dimensions.count(0) > 3 * len(shape.dimensions):  # lone points have none
        return ""
    kinds = {
        "convex": bends.sign == CONVEX,
        "concave": bends.sign == CONCAVE,
        "flat": bends.flat,
        "saddle-shaped": bends.saddle,
    }
    shares = {word: _share(outline, rows) for word, rows in kinds.items()}
    words = sorted(
        (word for word in shares if shares[word] > WORTH_A_WORD), key=lambda w: -shares[w]
    )
    if not words:
        return "no clear bend"
    if len(words) > 1:
        return f"{listed(words)} in parts"
    share = shares[words[0]]
    return f"{'' if share > 0.9 else 'mostly ' if share > 0.5 else 'partly '}{words[0]}"


def _formula(shape: "FrontShape") -> str:
    if shape.exponents is None:
        return "no Lp formula fits"
    exponents, error = shape.exponents[shape.frame.varying], f"with an error of {shape.error:.1%}"
    p, n_obj = float(exponents[0]), len(exponents)
    if shape.family == "mixed-lp":
        each = listed([f"{value:.2f}" for value in exponents])
        return f"an exponent for each objective fits, {each}, {error}"
    if shape.family == "inverted-lp":
        plane = ", a plane" if abs(p - 1) < 0.02 else ""
        return f"an inverted Lp surface fits, p = {p:.2f}{plane}, {error}"
    if shape.is_lp_surface:
        return f"p = {p:.2f}: {exponent_in_words(p, n_obj)}, {error}"
    return f"they lie on one Lp surface, p = {p:.2f}, {error}"


def _doubts(shape: "FrontShape") -> list[str]:
    doubts, count = [], len(shape.outline.points)
    varying, behind = shape.frame.varying, int((~shape.on_front).sum())
    if (
        1
        < count
        < POINTS_A_DIMENSION
        * max(varying.sum() - 1 if not shape.degenerate else 0, *shape.dimensions)
    ):
        doubts.append(f"{counted(count, 'point')} are too few to be sure")
    if shape.noise > NOISY:
        doubts.append(
            f"the points scatter by {shape.noise:.1%}, from noise, creases or an unconverged run"
        )
    if behind > MANY_DOMINATED * len(shape.F):
        doubts.append(
            f"{behind:,} of the {len(shape.F):,} points are dominated or infeasible, "
            "as before a run converges"
        )
    notes = [f"Uncertain: {'; '.join(doubts)}."] if doubts else []
    if count > 1 and not varying.all():
        constant = ", ".join(np.array(shape.objectives.names)[~varying])
        notes.append(f"Constant, so left out of the fit: {constant}.")
    return notes


def trade_off_sentences(shape: "FrontShape", row: int) -> list[str]:
    """For each objective, what a round step of improvement costs at a row, in the user's units."""
    objectives, rates = shape.objectives, shape.trade_offs(row)
    varying, point = np.flatnonzero(shape.frame.varying).tolist(), shape.normalised(shape.F[[row]])
    dimension = shape.outline.local_dimension[shape.outline.nearest(point)[0]]
    free, units = dimension == len(varying) - 1, objectives.flip(shape.frame.scale)
    better, sentences = -np.sign(units), []
    for place, b in enumerate(varying):
        if dimension == 1:
            ahead = rates_ahead(shape.outline, point[0], place)
            rates[varying, b] = np.nan if ahead is None else ahead * units[varying] / units[b]
        step = better[b] * 10 ** np.floor(np.log10(shape.frame.scale[b] / 10))
        changes = {a: rates[a, b] * step for a in varying if a != b and np.isfinite(rates[a, b])}
        # Far beyond the front's own range, a rate only says that nothing is to be had that way.
        felt = {a: x for a, x in changes.items() if 1e-5 < abs(x) / shape.frame.scale[a] < 10}
        costs = [_amount(objectives.names[a], x) for a, x in felt.items() if x * better[a] < 0]
        gains = [_amount(objectives.names[a], x) for a, x in felt.items() if x * better[a] > 0]
        if costs:
            price = ", or ".join(costs) if free else listed(costs)
            bonus = f", and brings {listed(gains)}" if gains and not free else ""
            sentences.append(f"{_amount(objectives.names[b], step)} costs {price}{bonus}.")
    return sentences


def _amount(name: str, change: float) -> str:
    """
    >>> _amount("mass (kg)", -1), _amount("price in EUR", 4012.3), _amount("f1", 0.25)
    ('1 kg less mass', '4,010 EUR more price', '0.25 more f1')
    """
    named = re.fullmatch(r"(.+?) *[(\[](.+)[)\]]", name) or re.fullmatch(r"(.+) in (\S{1,5})", name)
    what, unit = (named[1], f" {named[2]}") if named else (name, "")
    return f"{float(f'{abs(change):.3g}'):,.12g}{unit} {'more' if change > 0 else 'less'} {what}"
