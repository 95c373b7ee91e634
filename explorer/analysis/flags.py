"""A whole run's selections in numbers, and the generations that are worth a look."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from explorer.algorithms.wording import number as written
from explorer.analysis.curves import Curves
from explorer.analysis.used_model import JUMP, jumps, own_curves
from explorer.arrays import Floats, NamedArrays
from explorer.geometry.lp.curvature import Status
from explorer.runs.generation import Generation
from explorer.runs.record import Run

HV_LOSS = 0.005
STRETCH = 1.3


class Flag(NamedTuple):
    """`kind` is "indicator", "p", "normalisation", or "own" for another number of a user's.

    `harm` is the hypervolume that was lost.
    """

    generation: int
    kind: str
    text: str
    harm: float = 0.0


@dataclass(frozen=True)
class SelectionHistory:
    """An entry a generation; NaN where the rule records no such thing.

    Attributes:
        hypervolume: in a long run it is measured only at regular steps.
        survival: the share of that generation's offspring that survived it.
        first_front: the feasible non-dominated candidates.
        new_extremes: how many extreme points differ from the generation before.
        stretch: the largest factor by which an objective's scale grew since the generation before.
    """

    hypervolume: Floats
    survival: Floats
    first_front: Floats
    new_extremes: Floats
    p: Floats
    stretch: Floats
    flags: list[Flag]


def selection_history(run: Run) -> SelectionHistory:
    generations = [run.generation(number) for number in range(1, len(run) + 1)]
    hypervolume = _hypervolumes(run, len(generations))
    violation, rows, flags = run.solutions.violation, [], _hypervolume_flags(hypervolume)
    for before, now in zip([generations[0], *generations], generations, strict=False):
        decision, model = now.decision, now.decision.model
        offspring = decision.ids >= (before.evaluations if now.number > 1 else 0)
        first_front = (decision.rank == 0) & (violation[decision.ids] <= now.tolerance)
        stretch, axis = _stretch(before.decision.model, model)
        extremes = _new_extremes(before.decision.model, model)
        rows.append(
            (
                decision.survived[offspring].mean() if offspring.any() else np.nan,
                first_front.sum(),
                extremes,
                model.get("p", np.nan),
                stretch,
            )
        )
        flags += _p_flags(before, now)
        if stretch > STRETCH:
            flags.append(_stretch_flag(run, now, stretch, axis))
    flags += _own_flags(run)
    survival, first_fronts, new_extremes, p, stretches = np.array(rows, dtype=float).T
    return SelectionHistory(
        hypervolume, survival, first_fronts, new_extremes, p, stretches, sorted(flags)
    )


def _new_extremes(before: NamedArrays, now: NamedArrays) -> float:
    for name in ("extremes", "extreme_points"):  # ids, or NSGA-III's points
        if name in before and name in now:
            old, new = ({each.tobytes() for each in model[name]} for model in (before, now))
            return len(new - old)
    return np.nan


def _stretch(before: NamedArrays, now: NamedArrays) -> tuple[float, int]:
    if "scale" not in before or "scale" not in now:
        return np.nan, 0
    factors = np.abs(now["scale"]) / np.maximum(np.abs(before["scale"]), 1e-100)
    return float(factors.max()), int(factors.argmax())


def _stretch_flag(run: Run, now: Generation, stretch: float, axis: int) -> Flag:
    pool = now.pool
    front = np.flatnonzero((now.decision.rank == 0) & (pool.violation == 0))
    text = f"The scale of {run.objectives.names[axis]} grew {stretch:.3g} times"
    if len(front):
        text += f"; #{pool.ids[front[pool.F[front, axis].argmax()]]} lies farthest out"
    return Flag(now.number, "normalisation", f"{text}.")


def _p_flags(before: Generation, now: Generation) -> list[Flag]:
    old, new = before.decision.model, now.decision.model
    if "p" not in new:
        return []
    words = {
        Status.FALLBACK: "p fell back to 1.",
        Status.CLAMPED: f"p was clamped to {new['p']:g}.",
    }
    if (status := Status(int(new["p_status"]))) in words:
        return [Flag(now.number, "p", words[status])]
    if "p" in old and old["p_status"] == status and not 1 / JUMP < new["p"] / old["p"] < JUMP:
        return [Flag(now.number, "p", f"p jumped from {old['p']:.2f} to {new['p']:.2f}.")]
    return []


def _own_flags(run: Run) -> list[Flag]:
    return [
        Flag(
            now + 1,
            "p" if name == "p" else "own",
            f"The rule's {name} jumped from {written(values[before])} to {written(values[now])}.",
        )
        for name, values in own_curves(run).items()
        for before, now in jumps(values).tolist()
    ]


def _hypervolumes(run: Run, count: int) -> Floats:
    measured: dict[int, float | None] = {}
    if yardstick := run.yardstick():
        curves = Curves(run, yardstick, ["hv"])
        curves.advance(np.inf)
        measured = dict(zip(*curves.series("hv"), strict=True))
    return np.array([measured.get(number) for number in range(1, count + 1)], dtype=float)


def _hypervolume_flags(values: Floats) -> list[Flag]:
    return [
        Flag(
            now + 1,
            "indicator",
            f"HV fell from {values[before]:.4g} to {values[now]:.4g}.",
            values[before] - values[now],
        )
        for before, now in pairwise(np.flatnonzero(np.isfinite(values)).tolist())
        if values[now] < (1 - HV_LOSS) * values[before]
    ]
