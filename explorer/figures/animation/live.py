"""What all animations of a run share."""

from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation


class LiveAnimation(Animation):
    """A frame for each generation of a run that may still be growing, with curves beside it."""

    def __init__(self, live: LiveRun) -> None:
        self._live, self._run = live, live.run

    def __len__(self) -> int:
        return len(self._run)

    @property
    def growing(self) -> bool:
        return self._live.growing

    @property
    def planned(self) -> int:
        return self._run.spec.planned_generations

    @property
    def has_curves(self) -> bool:
        return True
