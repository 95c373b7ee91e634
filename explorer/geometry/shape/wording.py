"""A shape in words."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats
from explorer.geometry.shape.findings import WORTH_A_WORD, Findings
from explorer.objectives import Objectives
from explorer.phrases import counted, listed

MANY_DOMINATED = 0.25
MOST_NAMED = 3


class LeftOut(NamedTuple):
    """What the findings do not rest on: constant objectives, far points and dominated rows."""

    objectives: Objectives
    varying: Bools
    far: Floats
    behind: int
    rows: int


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


def sentence_for(found: Findings, left_out: LeftOut) -> str:
    doubts = [*found.doubts.values(), *_many_dominated(left_out)]
    uncertain = [f"Uncertain: {'; '.join(doubts)}."] if doubts else []
    names = np.array(left_out.objectives.names)
    notes = [far_points_sentence(left_out.far, left_out.objectives)] if len(left_out.far) else []
    if len(found.outline.points) == 1:
        return " ".join(["A single point: the objectives do not conflict here.", *uncertain])
    if not left_out.varying.all():
        notes.append(f"Constant, so left out of the fit: {', '.join(names[~left_out.varying])}.")
    return " ".join([_summary(found, names[left_out.varying].tolist()), *uncertain, *notes])


def far_points_sentence(far: Floats, objectives: Objectives) -> str:
    """
    >>> far_points_sentence(np.array([[164.2, 0]]), Objectives.numbered(2))
    'Left out: 1 far point that gains next to nothing, (164, 0).'
    """
    points = objectives.flip(np.unique(far, axis=0))
    named = [coordinates(point) for point in points[:MOST_NAMED]]
    named += [f"{len(points) - MOST_NAMED:,} more"] * (len(points) > MOST_NAMED)
    gain = "gains" if len(points) == 1 else "gain"
    return (
        f"Left out: {counted(len(points), 'far point')} that {gain} next to nothing, "
        f"{listed(named)}."
    )


def coordinates(point: Floats) -> str:
    """
    >>> coordinates(np.array([1661.7, 0.09126, -0.0, 4.32e9]))
    '(1662, 0.0913, 0, 4.32e+09)'
    """
    values = (f"{x:.0f}" if 100 <= abs(x) < 1e6 else f"{x + 0.0:.3g}" for x in point)
    return f"({', '.join(values)})"


def _summary(found: Findings, names: list[str]) -> str:
    count = len(found.knees.rows) * ("knees" not in found.doubts)
    knees = counted(count, "knee") if count else ""
    if found.is_lp_surface:
        summary = f"{_formula(found)}." + (knees and f" It has {knees}.")
        if "pieces" not in found.doubts and (apart := len(found.outline.dimensions) - 1):
            summary += f" Gaps cut off {counted(apart, 'small piece')}."
        return summary
    form = _form(found).capitalize()
    if "pieces" not in found.doubts and max(found.outline.dimensions) > 1:
        bands = listed([names[objective] for objective in found.outline.banded])
        form += bands and f", in bands of {bands}"
    bend = ", with ".join(filter(None, [_bend(found), knees]))
    return "; ".join(filter(None, [form, bend, _formula(found)])) + "."


def _form(found: Findings) -> str:
    outline = found.outline
    dimensions, counts = outline.dimensions, Counter(outline.dimensions)
    if "pieces" in found.doubts:
        how_many = "one or more" if outline.possible_pieces[0] == 1 else "separate"
        return f"{how_many} {_noun(max(dimensions))}s"
    if len(dimensions) == 1:
        narrow = dimensions[0] > 1 and outline.share(outline.local_dimension == 1) > WORTH_A_WORD
        return f"one {_noun(dimensions[0])}" + " that narrows to a curve in places" * int(narrow)
    if counts[0] == len(dimensions) - 1:
        return f"one {_noun(max(counts))} and {counted(counts[0], 'lone point')}"
    if len(counts) == 1:
        return f"{len(dimensions)} separate {_noun(dimensions[0])}s"
    kinds = [counted(counts[each], _noun(each)) for each in sorted(counts, reverse=True)]
    return f"{len(dimensions)} separate pieces: {listed(kinds)}"


def _noun(dimension: int) -> str:
    return ("lone point", "curve", "sheet", f"{dimension}-dimensional surface")[min(dimension, 3)]


def _bend(found: Findings) -> str:
    dimensions, words = found.outline.dimensions, list(found.bends)
    if 4 * dimensions.count(0) > 3 * len(dimensions):  # lone points have none
        return ""
    if not words:
        return "no clear bend"
    if len(words) > 1:
        return f"{listed(words)} in parts"
    share = found.bends[words[0]]
    return f"{'' if share > 0.9 else 'mostly ' if share > 0.5 else 'partly '}{words[0]}"


def _formula(found: Findings) -> str:
    formula = found.telling_formula
    if formula is None:
        return "" if found.formula or found.is_sparse else "no Lp formula fits"
    exponents, error = formula.exponents, f"with an error of {formula.error:.1%}"
    p, n_obj = float(exponents[0]), len(exponents)
    if formula.family == "mixed-lp":
        each = listed([f"{value:.2f}" for value in exponents])
        return f"an exponent for each objective fits, {each}, {error}"
    if formula.family == "inverted-lp":
        plane = ", a plane" if abs(p - 1) < 0.02 else ""
        return f"an inverted Lp surface fits, p = {p:.2f}{plane}, {error}"
    if found.is_lp_surface:
        return f"p = {p:.2f}: {exponent_in_words(p, n_obj)}, {error}"
    return f"they lie on one Lp surface, p = {p:.2f}, {error}"


def _many_dominated(left_out: LeftOut) -> list[str]:
    if left_out.behind <= MANY_DOMINATED * left_out.rows:
        return []
    return [f"{left_out.behind:,} of the {left_out.rows:,} points are dominated or infeasible"]
