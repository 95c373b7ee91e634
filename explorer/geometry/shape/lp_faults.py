"""Why one Lp surface does not describe a front, as `fit --json` and lessons name it."""

from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.fitting import LpFit
from explorer.geometry.shape.description import FrontShape

POOR_FIT = 0.03  # root mean square residual along the rays


def lp_faults(shape: FrontShape, fit: LpFit | None) -> tuple[str, ...]:
    """Any of "degenerate", "inverted", "disconnected" and "unfitted"; or else "scattered"."""
    if fit is None:
        return ("unfitted",)
    found = {
        "degenerate": shape.degenerate,
        "inverted": shape.family == "inverted-lp" and fit.frame.varying.sum() > 2,
        "disconnected": shape.outline.main_pieces > 1,
        "unfitted": fit.status not in (Status.FITTED, Status.FORCED),
    }
    faults = tuple(name for name, holds in found.items() if holds)
    return faults or (("scattered",) if fit.error > POOR_FIT else ())
