"""`explorer.export`, which loads plotly and matplotlib only when it is called."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from explorer.errors import InputError
from explorer.filesystem import atomic_write


def export(x: Any, path: str | PathLike[str], *, width: str = "column") -> None:
    """Save what `plot` takes, or a figure that it returned, for a paper or for slides.

    Args:
        path: ends in .pdf or .svg for vectors, .png, .csv for the data, or for a run in .gif.
        width: "column", 8.5 cm, or "page", 17.5 cm. The text has 7 and 8 points in both.
    """
    from plotly.graph_objects import Figure

    from explorer.display.plotting import plot
    from explorer.execution.live_run import LiveRun
    from explorer.figures.animation.base import to_json
    from explorer.figures.printing import as_gif, printed
    from explorer.figures.run import RunAnimation, View
    from explorer.runs.record import Run

    form = Path(path).suffix.lower().removeprefix(".")
    if form != "gif":
        content = printed(json.loads(to_json(x if isinstance(x, Figure) else plot(x))), form, width)
    elif isinstance(x, Run):
        content = as_gif(json.loads(to_json(RunAnimation(LiveRun(x), View(follow=True)).stills())))
    else:
        raise InputError("Only a run can be saved as a GIF.")
    with atomic_write(Path(path)) as file:
        file.write(content)
