"""Timing, and a table of figures beside their targets."""

import sys
import time
from collections.abc import Callable


def seconds(work: Callable[[], object], *, repeats: int = 3) -> float:
    """The least processor time of a few calls. Warm the work up first."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def in_turns(
    ours: Callable[[], object], theirs: Callable[[], object], *, repeats: int
) -> tuple[float, float]:
    """The least time of each, from as many calls, in turns so that both meet the same load."""
    times = [(seconds(ours, repeats=1), seconds(theirs, repeats=1)) for _ in range(repeats)]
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

    def note(self, what: str, figure: float, unit: str = "") -> None:
        self._row(what, figure, unit, "", True)

    def _row(self, what: str, figure: float, unit: str, target: str, met: bool) -> None:
        self._missed |= not met
        shown = f"{figure:,.0f}" if abs(figure) >= 100 else f"{figure:.3g}"
        print(f"| {what} | {shown}{unit} | {target} | {'' if met else 'MISSED'} |", flush=True)

    def finish(self) -> None:
        sys.exit(int(self._missed))
