"""Timing, and a table of figures beside their targets."""

import sys
import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object], *, repeats: int = 3) -> float:
    """The least processor time of a few calls. Warm the work up first."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def pairs_of_times(
    ours: Callable[[], object], theirs: Callable[[], object], count: int
) -> list[tuple[float, float]]:
    return [(seconds(ours, repeats=1), seconds(theirs, repeats=1)) for _ in range(count)]


def in_turns(
    ours: Callable[[], object], theirs: Callable[[], object], *, repeats: int
) -> tuple[float, float]:
    """The least time of each, from as many calls, in turns so that both meet the same load."""
    times = pairs_of_times(ours, theirs, repeats)
    return min(own for own, _ in times), min(other for _, other in times)


class Report:
    """Prints each figure as it comes. `finish` exits with status 1 if a target was missed."""

    def __init__(self, title: str) -> None:
        self._missed = False
        print(f"\n{title}\n\n| measure | figure | target | |\n|---|---|---|---|")

    def at_most(self, what: str, figure: float, target: float, unit: str = "") -> None:
        self._row(what, figure, unit, f"≤ {target:g}{unit}", figure <= target)

    def at_least(self, what: str, figure: float, target: float, unit: str = "") -> None:
        self._row(what, figure, unit, f"≥ {target:g}{unit}", figure >= target)

    def faster(self, what: str, pairs: list[tuple[float, float]], target: float) -> None:
        """A pair is our time and the peer's under one load. The figure is their median ratio."""
        ours, theirs = map(median, zip(*pairs, strict=True))
        ratios = [other / own for own, other in pairs]
        about = f"{ours:.3g} s against {theirs:.3g} s; pairs {min(ratios):.3g} to {max(ratios):.3g}"
        self.at_least(f"{what} ({about})", median(ratios), target, "×")

    def note(self, what: str, figure: float, unit: str = "") -> None:
        self._row(what, figure, unit, "", True)

    def _row(self, what: str, figure: float, unit: str, target: str, met: bool) -> None:
        self._missed |= not met
        shown = f"{figure:,.0f}" if abs(figure) >= 100 else f"{figure:.3g}"
        print(f"| {what} | {shown}{unit} | {target} | {'' if met else 'MISSED'} |", flush=True)

    def finish(self) -> None:
        sys.exit(int(self._missed))
