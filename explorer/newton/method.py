"""The Δp-Newton method from end to end (Wang et al. 2024, Algorithm 1)."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from pymoo.core.problem import Problem

from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.newton.components import NOISE, find_components
from explorer.newton.derivatives import derivatives_of
from explorer.newton.filling import fill
from explorer.newton.iteration import Iterate, iterate, moving_targets
from explorer.newton.medoids import starting_rows
from explorer.newton.merging import Population, Scale, merge, scale_of
from explorer.newton.result import Component, Refinement
from explorer.newton.scaled_problem import ScaledProblem
from explorer.newton.settings import MAX_MERGED, MAX_VARIABLES, Settings
from explorer.newton.shifting import shift_direction
from explorer.newton.targets import Aims, aim_at, centroids, match
from explorer.problems.base import ArrayProblem
from explorer.problems.domain import domain_of

FILLED = 10_000  # N_f
TOO_FEW = 0.1  # of the population size: no refinement


class _Plan(NamedTuple):
    """The reference set in working units, and how points aim at it."""

    reference: Floats
    aim: Callable[[Floats], Aims]
    components: tuple[Component, ...] = ()


def refine_populations(
    problem: Problem,
    populations: Sequence[Population],
    settings: Settings,
    reference: Floats | None = None,
) -> Refinement:
    """Refine the first of `populations`, with what the others add to the picture of the front."""
    _check_sizes(problem, populations)
    before, size = populations[0], len(populations[0].X)
    merged = merge(populations, settings.slack, settings.normalise)
    kept = merged.kept
    if len(kept.F) <= max(TOO_FEW * size, 1):
        return Refinement(settings, before, merged, skipped=_too_few(len(kept.F), size))
    scale = scale_of(kept.F, settings.normalise)
    points = scale.apply(kept.F)
    rng = np.random.default_rng(settings.seed)
    start = starting_rows(points, size, rng)
    if reference is None:
        plan = _own_targets(points, start, scale, settings, rng)
    else:
        plan = _given_targets(scale.apply(reference), points[start], settings)
    with np.errstate(all="ignore"):  # NaN and infinity are results here, and are dealt with
        derivatives = derivatives_of(problem, kept.X[:: max(len(kept.X) // 4, 1)])
        scaled_problem = ScaledProblem(problem, scale, derivatives)
        iterates = tuple(iterate(scaled_problem, kept.X[start], plan.aim, settings.iterations))
    return Refinement(
        settings,
        before,
        merged,
        plan.components,
        scale.restore(plan.reference),
        iterates,
        exact=derivatives.exact,
        notes=tuple(_notes(problem, derivatives.exact, iterates)),
        variables=domain_of(problem).variables,
    )


def _own_targets(
    points: Floats, start: Ints, scale: Scale, settings: Settings, rng: np.random.Generator
) -> _Plan:
    """Appendix F. Each component gets as many targets as it has starting points."""
    labels, radius = find_components(points, len(start))
    # A point on its own may be all there is of a piece of the front, so it is a component too.
    alone = labels == NOISE
    labels[alone] = labels.max() + 1 + np.arange(alone.sum())
    targets, shifts = np.empty((2, len(start), points.shape[1]))
    components = []
    for label in np.unique(labels[start]):
        members, starters = points[labels == label], np.flatnonzero(labels[start] == label)
        count = len(starters) * max(FILLED // len(start), 10)
        filled, cells, in_order = fill(members, count, radius, rng)
        centres = centroids(filled, len(starters), settings.seed, in_order=in_order)
        shift = settings.shift * shift_direction(centres)
        targets[starters] = centres[match(points[start[starters]], centres + shift)] + shift
        shifts[starters] = shift
        F, filled, centres = map(scale.restore, (members, filled, centres))
        components.append(Component(F, cells, filled, centres, shift * scale.extent))
    return _Plan(targets, moving_targets(targets, shifts), tuple(components))


def _given_targets(reference: Floats, start: Floats, settings: Settings) -> _Plan:
    shift = settings.shift * shift_direction(reference)
    if settings.step != "matched":
        return _Plan(reference + shift, partial(aim_at, reference + shift, step=settings.step))
    targets = centroids(reference, len(start), settings.seed) + shift
    targets = targets[match(start, targets)]
    return _Plan(targets, moving_targets(targets, np.tile(shift, (len(start), 1))))


def _check_sizes(problem: Problem, populations: Sequence[Population]) -> None:
    if problem.n_var > MAX_VARIABLES:
        raise InputError(
            f"Newton's method takes at most {MAX_VARIABLES} variables, and this problem has "
            f"{problem.n_var:,}. Run it with fewer."
        )
    total = sum(len(population.X) for population in populations)
    if total > MAX_MERGED:
        raise InputError(
            f"At most {MAX_MERGED:,} points can be merged, not {total:,}. Merge fewer populations."
        )


def _too_few(kept: int, size: int) -> str:
    return (
        f"Newton's method was not applied: cleaning left {kept} of the merged points, too few to "
        f"outline a front for a population of {size}. Let the run go on, or merge more populations."
    )


def _notes(problem: Problem, exact: bool, iterates: Sequence[Iterate]) -> Iterator[str]:
    if isinstance(problem, ArrayProblem) and not problem.smooth:
        yield "This problem is not smooth, so Newton's steps may stall or mislead."
    if not domain_of(problem).variables.all_real:
        yield "Only the real variables are moved. The others keep their values."
    if not exact:
        yield "Autograd cannot follow this problem, so its derivatives are finite differences."
    if unusable := np.any([each.unusable for each in iterates], axis=0).sum():
        yield f"Points that stayed where they were for want of finite derivatives: {unusable}."
    if infeasible := np.count_nonzero(iterates[-1].violation):
        yield f"Points left out because they started and ended infeasible: {infeasible}."
