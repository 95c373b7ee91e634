"""Δp-Newton refinement of a run."""

from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.arrays import Floats, as_points
from explorer.errors import InputError
from explorer.newton.assessment import Assessment, ScoredSet, score_set
from explorer.newton.merging import Population
from explorer.newton.method import refine_populations
from explorer.newton.result import Refinement
from explorer.newton.settings import NEARLY_FEASIBLE, Settings
from explorer.problems.variables import REAL
from explorer.runs.engine import continue_run
from explorer.runs.record import Run


def refine(
    run: Run,
    *,
    generation: int | None = None,
    iterations: int = 6,
    shift: float | None = None,
    populations: int | None = None,
    gap: int = 5,
    normalise: bool = True,
    reference: ArrayLike | None = None,
    step: str | None = None,
    slack: float | None = None,
    seed: int = 0,
) -> Refinement:
    """Move a generation's points onto the front and spread them evenly (Wang et al. 2024).

    The run is not changed. If it has too few promising points, the result's `skipped` says so.

    Args:
        generation: the one to refine; by default the last.
        shift: how far beyond the known front the targets lie (t): 0.05, or 0 with `reference`.
        populations: how many are merged (κ): 2 for two objectives, otherwise 4.
        gap: the generations between them (s).
        normalise: work in objectives scaled to the known front; the paper uses raw ones.
        reference: points to aim at instead of targets made from the run, minimised like `run.F`.
        step: how to aim at `reference`: "delta" (the default), "gd", "igd" or "matched".
        slack: the most constraint violation at which a point may still start. By default it is
            1e-4, or the ε that the run itself tolerated in that generation if that is more.
        seed: for filling and clustering.

    >>> import explorer
    >>> run = explorer.run("nsga-ii", "dtlz2", n_obj=2, pop_size=20, generations=50)
    >>> bool(abs(refine(run).X[:, 1:] - 0.5).max() < 1e-6)  # where DTLZ2 is optimal
    True
    """
    if not isinstance(run, Run):
        raise InputError(f"Refine a Run, as from explorer.run, not {type(run).__name__}.")
    inputs = refinement_inputs(
        run,
        generation,
        reference,
        slack,
        step=step,
        normalise=normalise,
        iterations=iterations,
        shift=shift,
        populations=populations,
        gap=gap,
        seed=seed,
    )
    return replace(refine_populations(run.problem, *inputs), objectives=run.objectives)


def refinement_inputs(
    run: Run,
    generation: int | None,
    reference: ArrayLike | None,
    slack: float | None = None,
    **options: Any,
) -> tuple[list[Population], Settings, Floats | None]:
    """The little of a run that `refine_populations` needs, after the problem."""
    last = run.last if generation is None else run.generation(generation)
    if not np.isfinite(last.X).all() or not last.X.size:
        raise InputError(
            "This run does not hold its variables as numbers, so they cannot be moved."
        )
    if not run.variables.are(REAL).any():
        raise InputError("Newton's method moves real variables, and this problem has none.")
    n_obj = run.spec.problem.n_obj
    settings = Settings.of(
        n_obj,
        has_reference=reference is not None,
        slack=max(NEARLY_FEASIBLE, last.tolerance) if slack is None else slack,
        **options,
    )
    views = map(run.generation, merged_generations(last.number, settings))
    return (
        [Population(view.X, view.F, view.violation) for view in views],
        settings,
        None if reference is None else _checked_reference(reference, n_obj),
    )


def merged_generations(last: int, settings: Settings) -> range:
    """Eq. 22, as far back as the run goes."""
    return range(last, 0, -settings.gap)[: settings.populations]


def equal_cost_generation(run: Run, generation: int, refinement: Refinement) -> int:
    """The generation by which the run would have spent what refining `generation` cost."""
    return generation + ceil(refinement.evaluations / run.spec.real_pop_size)


def continued_baseline(run: Run, generation: int, until: int, assessment: Assessment) -> ScoredSet:
    """What the run reaches by generation `until`. It is continued, as a copy, if it is shorter."""
    longer = run if until <= len(run) else continue_run(run, until - len(run))
    reached = longer.generation(until)
    label = f"{until - generation:,} more generations"
    cost = reached.evaluations - run.generation(generation).evaluations
    return score_set(assessment.yardstick, label, reached.front().F, cost)


def _checked_reference(reference: ArrayLike, n_obj: int) -> Floats:
    points = as_points(reference, "The reference set")
    if not len(points) or points.shape[1] != n_obj:
        raise InputError(
            f"The reference set needs at least one point of {n_obj} objectives, like the run, but "
            f"it has {len(points)} of {points.shape[1]}."
        )
    return points
