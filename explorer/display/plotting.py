"""`explorer.plot`, which loads plotly only when it is called."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def plot(x: Any, *, generation: int | None = None, axes: tuple[int, ...] = (0, 1, 2)) -> "Figure":
    """A plotly Figure of a run, a front, an array of objectives, a fit, a shape or a refinement.

    Args:
        generation: of a run, the one to draw; the last by default.
        axes: of more than three objectives, the three that are drawn in 3-D, counted from 0.
    """
    from explorer.display.result_figures import figure_of

    return figure_of(x, generation, axes)
