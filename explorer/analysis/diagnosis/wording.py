"""A diagnosis in words."""

from types import MappingProxyType

import numpy as np

from explorer.geometry.grading.grade import Grade
from explorer.geometry.grading.reference import Reference
from explorer.geometry.grading.regions import MissingRegion, whereabouts
from explorer.objectives import Objectives
from explorer.phrases import counted

NEAR_BEST, GOOD = 1.1, 1.3
COARSE = 5  # reference points for each judged one
PART_MEANINGS = MappingProxyType(
    {
        "distance": "distance from the front",
        "missing": "missing regions",
        "spacing": "uneven spacing",
    }
)
_MAIN_PART = 0.3
_MOST_NAMED = 3
_FRACTIONS = (
    (1 / 4, "a quarter"),
    (1 / 3, "a third"),
    (1 / 2, "half"),
    (2 / 3, "two thirds"),
    (3 / 4, "three quarters"),
)


def times(ratio: float) -> str:
    """
    >>> times(1.046), times(2.34), times(10.4), times(12345.6)
    ('1.05×', '2.3×', '10×', '12,346×')
    """
    return f"{ratio:,.{2 if ratio < 2 else 1 if ratio < 9.95 else 0}f}×"


def share_in_words(share: float) -> str:
    """
    >>> share_in_words(0.48), share_in_words(0.12), share_in_words(0.002)
    ('half', '12%', 'under 1%')
    """
    near = [words for fraction, words in _FRACTIONS if abs(share - fraction) < 0.03]
    return near[0] if near else f"{min(share, 0.99):.0%}" if share >= 0.01 else "under 1%"


def is_good(grade: Grade) -> bool:
    return grade.ratio < GOOD and not grade.voids


def headline(grade: Grade, basis: str) -> str:
    """An archive can show that a result wastes what the run found, but not that it is good."""
    own = basis == "archive"
    front, verdict = (
        "its archive" if own else "the front",
        f"{times(grade.ratio)} the best possible IGD",
    )
    verdict += " on its archive" * own
    parts = sorted(grade.parts, key=grade.parts.__getitem__, reverse=True)
    if own and is_good(grade):
        kept = f"{verdict}: it keeps" if grade.floor else "It keeps"
        return f"{kept} the best of what it found. No true front is known."
    if not grade.floor:
        if grade.ratio == 1:
            return "It has every point of the front."
        verdict = f"An IGD of {grade.igd:.2g}, where so many points could match {front} exactly"
    elif is_good(grade) and grade.ratio < NEAR_BEST:
        return f"{verdict}: about as good as {counted(len(grade.on_front), 'point')} can be."
    elif is_good(grade):
        return f"{verdict}: a good result, with a little to gain in {parts[0]}."
    share = share_in_words(sum(void.share for void in grade.voids))
    causes = {
        "distance": f"the points lag behind {front}"
        if own
        else "the points have not reached the front",
        "missing": f"{share} of {front} is missing",
        "spacing": "the spacing is uneven",
    }
    main = [causes[part] for part in parts if grade.parts[part] >= _MAIN_PART][:2]
    return f"{verdict}: {', and '.join(main)}."


def what_is_missing(
    regions: list[MissingRegion], pieces: int, reference: Reference, objectives: Objectives
) -> str:
    """Whole pieces are named together."""
    lost = [region for region in regions if region.kind == "piece"]
    names = [region.name for region in regions if region.kind != "piece"]
    if lost:
        rows = np.concatenate([region.rows for region in lost])
        where = whereabouts(reference, rows, objectives)
        place = f", {where}" if len(lost) == 1 or where.startswith("where") else ""
        names.insert(0, f"{len(lost)} of its {pieces} pieces{place}")
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more regions"]
    return f"No point is near {'; '.join(names) if len(names) > 2 else ', or near '.join(names)}."


def few_points(count: int, places: int, igd: float, floor: float) -> str:
    """`floor` is that of a full population."""
    full = f"; against the best {places:,} it has {times(igd / floor)} the IGD" if floor else ""
    points = counted(count, "distinct non-dominated point")
    return f"The result has only {points} for its {places:,} places{full}."


def better_archive(count: int, ratio: float) -> str:
    return f"With no further evaluation, {count:,} points of its archive reach {times(ratio)}."


def beaten(share: float) -> str:
    return f"Solutions that it evaluated and dropped dominate {share:.0%} of the result."


def limits(basis: str, count: int, size: int) -> list[str]:
    """What this reference, of `size` points, cannot reveal about `count` points."""
    words = []
    if basis == "archive":
        words.append(
            "Judging a run by its own archive cannot reveal a region that the run never reached, "
            "or how far all of it is from the true front."
        )
    if count < size < COARSE * count:
        words.append(f"With only {size:,} reference points for {count:,}, the multiple is rough.")
    return words
