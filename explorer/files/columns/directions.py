"""Which objectives are maximised: what a file states, and what only suggests it."""

import re
from collections.abc import Sequence

import moocore
import numpy as np

from explorer.arrays import Floats
from explorer.files.options import Option
from explorer.files.sheet import Column, Remark, Sheet
from explorer.objectives import Objectives
from explorer.phrases import listed

MAXIMISED_SUFFIX = " (max)"

_MAXIMISED = re.compile(
    r"(?<=\S)\s?(?:[(（\[](?:max|maximi[sz]ed?|higher is better|↑)[)）\]]|↑)$", re.IGNORECASE
)
_MINIMISED = re.compile(r"(?:[(\[](?:min|minimi[sz]ed?|lower is better|↓)[)\]]|↓)$", re.IGNORECASE)
_MORE_IS_BETTER = re.compile(
    r"\b(acc|accuracy|auc|auroc|precision|recall|score|r2|bleu|psnr|ssim|m?iou|fps|throughput"
    r"|reward|utility|profit|revenue|npv|returns?|sharpe|benefit|yield|efficiency|reliability"
    r"|coverage|quality|stiffness|strength|lift|lifetime|maximi[sz]ed?)\b"
)
_LESS_IS_BETTER = re.compile(
    r"^(1 ?)?[-−/]|\b(neg|negative|negated|minus|inv|inverse|loss|error|drop|gap|risk|penalty"
    r"|cost|price|latency|std|variance)\b"
)
_ROWS_TRIED = 300


def without_direction(label: str) -> str:
    """A label that this changes is that of a maximised objective.

    >>> without_direction("range (MAX)"), without_direction("accuracy ↑")
    ('range', 'accuracy')
    """
    return _MAXIMISED.sub("", label)


def minimised_twins(sheet: Sheet) -> dict[int, int]:
    """DESDEO repeats each objective as NAME_min, negated if it is maximised. By their positions."""
    places = {column.name: i for i, column in enumerate(sheet.columns) if column.is_numeric}
    pairs = ((i, places[f"{name}_min"]) for name, i in places.items() if f"{name}_min" in places)
    return {
        i: twin
        for i, twin in pairs
        if any(_equals(sheet.columns[i], sign, sheet.columns[twin]) for sign in (1, -1))
    }


def _equals(column: Column, sign: int, other: Column) -> bool:
    return np.array_equal(column.numbers, sign * other.numbers, equal_nan=True)


def stated_directions(sheet: Sheet) -> list[bool | None]:
    """For each column whether it is maximised, or None if the file does not say."""
    twins = minimised_twins(sheet)

    def stated(position: int, column: Column) -> bool | None:
        if position in twins:
            return not _equals(column, 1, sheet.columns[twins[position]])
        if without_direction(column.name) != column.name:
            return True
        return False if _MINIMISED.search(column.name) else column.maximised

    return [stated(position, column) for position, column in enumerate(sheet.columns)]


def directions_in_words(objectives: Objectives) -> str:
    """
    >>> directions_in_words(Objectives(("cost", "mass", "range"), (False, False, True)))
    'Minimised: cost and mass. Maximised: range.'
    """
    pairs = list(zip(objectives.names, objectives.maximise, strict=True))
    ways = {
        way: [name for name, maximised in pairs if maximised == flag]
        for way, flag in (("Minimised", False), ("Maximised", True))
    }
    return " ".join(f"{way}: {listed(names)}." for way, names in ways.items() if names)


def doubted_directions(F: Floats, objectives: Objectives, unstated: Sequence[int]) -> list[Remark]:
    """A doubt, if some of the `unstated` objectives, which are minimised, look maximised."""
    names = objectives.names
    suspects = [j for j in unstated if _sounds_maximised(names[j]) and (F[:, j] > 0).any()]
    if suspects:
        subject = listed([repr(names[j]) for j in suspects])
        doubt = f"More {subject} sounds better, but the file gives no direction."
    elif reversible := _reversible(objectives.flip(F), unstated):
        likelier = [j for j in reversible if not _LESS_IS_BETTER.search(_words(names[j]))]
        suspects = (likelier or reversible)[:1]
        either = " or ".join(repr(names[j]) for j in likelier or reversible)
        doubt = f"Few rows are non-dominated, but most would be if {either} were maximised."
    else:
        return []
    wanted = tuple(name for j, name in enumerate(names) if objectives.maximise[j] or j in suspects)
    return [
        Remark(doubt, True, Option("The default is to minimise. To maximise", "maximise", wanted))
    ]


def _words(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).casefold()


def _sounds_maximised(name: str) -> bool:
    return bool(_MORE_IS_BETTER.search(_words(name))) and not _LESS_IS_BETTER.search(_words(name))


def _reversible(minimised: Floats, candidates: Sequence[int]) -> list[int]:
    """The objectives whose reversal puts most points on the front, and three times as many."""
    points = np.unique(minimised[:: len(minimised) // _ROWS_TRIED + 1], axis=0)
    if len(points) < 3:
        return []
    enough = max(3 * moocore.is_nondominated(points).sum(), len(points) // 2 + 1)
    columns = np.arange(points.shape[1])
    return [
        j
        for j in (candidates if enough <= len(points) else ())
        if moocore.is_nondominated(np.where(columns == j, -points, points)).sum() >= enough
    ]
