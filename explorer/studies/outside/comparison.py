"""Fronts made anywhere, measured against one reference a problem, as the results of a study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.files.front import Front
from explorer.files.origins import catalogue_name
from explorer.geometry.dominance import front_rows
from explorer.indicators import Yardstick
from explorer.problems.catalogue import get_problem, true_front
from explorer.problems.spec import ProblemSpec
from explorer.studies.cells import CellResult
from explorer.studies.compute import Checkpoint, measure
from explorer.studies.outside.collection import Collection, ProblemFronts
from explorer.studies.outside.measuring import minimised_point
from explorer.studies.results import InstanceResults
from explorer.studies.study import AlgorithmConfig, Instance, Study

_GIVEN = "the reference front that was given"
_TRUE = "the true front of the catalogue's problem of that name"
_BEST = "the non-dominated points of all its runs together"
_UNEVEN_SCALES = 10


@dataclass(frozen=True, eq=False)
class Comparison:
    """It is read like a finished `BackgroundStudy`."""

    study: Study
    _rows: tuple[InstanceResults, ...]

    @property
    def finished(self) -> int:
        return sum(map(len, self._rows))

    def row(self, instance: Instance) -> InstanceResults:
        return self._rows[self.study.instances.index(instance)]

    def rows(self) -> list[InstanceResults]:
        return list(self._rows)


def compare(
    collection: Collection,
    title: str,
    references: dict[tuple[str, int], Front],
    reference_point: Sequence[float] | None = None,
) -> Comparison:
    """`references` is keyed like the problems. One without a name serves a single problem.

    `reference_point` is that of every problem's hypervolume, as `measure` takes it.
    """
    problems = list(collection.problems.values())
    only = next((front for (name, _), front in references.items() if not name), None)
    if only and len(problems) > 1:
        raise InputError(
            f"One reference front cannot serve {len(problems)} problems. Give a folder with a "
            "file for each, named after its problem."
        )
    rows, bases, notes = [], dict[str, list[str]](), []
    for key, fronts in collection.problems.items():
        yardstick, basis = _yardstick(fronts, references.get(key, only))
        if reference_point is not None:
            point = minimised_point(reference_point, fronts.objectives, fronts.title)
            yardstick = replace(yardstick, reference_point=point)
        rows.append(_row(fronts, yardstick))
        bases.setdefault(basis, []).append(fronts.title)
        spans = np.ptp(np.asarray(yardstick.front), axis=0)
        if basis != _TRUE and spans.max() > _UNEVEN_SCALES * spans.min():
            notes.append(
                f"The objectives of {fronts.title} differ widely in scale, so its distances "
                "mostly measure one of them. HV ranks the runs alike at any scale."
            )
    notes += [f"{', '.join(names)}: measured against {basis}." for basis, names in bases.items()]
    if reference_point is not None:
        point_text = ", ".join(f"{value:g}" for value in reference_point)
        notes.append(f"HV is the volume up to the reference point ({point_text}).")
    labels = list(dict.fromkeys(label for fronts in problems for label in fronts.runs))
    most = max(len(runs) for fronts in problems for runs in fronts.runs.values())
    study = Study(
        title,
        tuple(AlgorithmConfig(label, label) for label in labels),
        tuple(row.instance for row in rows),
        tuple(range(1, most + 1)),
        curves=(),
        indicators=("hv", "igd", "igd+"),
        summary="median",
        against=labels[-1],
        notes=(*notes, "Whether the budgets were equal is not known."),
    )
    return Comparison(study, tuple(rows))


def _yardstick(fronts: ProblemFronts, given: Front | None) -> tuple[Yardstick, str]:
    if given is not None:
        if len(given.objectives) != len(fronts.objectives) or not len(given.best):
            raise InputError(
                f"The reference {given.name} has {len(given.best):,} feasible points of "
                f"{len(given.objectives)} objectives. {fronts.title} has {len(fronts.objectives)}."
            )
        if given.objectives.maximise != fronts.objectives.maximise:
            raise InputError(f"{given.name} and {fronts.title} maximise different objectives.")
        return Yardstick.shared(given.best), _GIVEN
    if (known := _true_front(fronts)) is not None:
        return Yardstick.shared(known), _TRUE
    finals = [run.F for runs in fronts.runs.values() for run in runs.values() if len(run.F)]
    if not finals:
        raise InputError(f"No run on {fronts.title} has a feasible point.")
    F = np.vstack(finals)
    best = F[front_rows(F)]
    return Yardstick(best, best.max(axis=0), best.min(axis=0)), _BEST


def _true_front(fronts: ProblemFronts) -> Floats | None:
    if fronts.known:
        return true_front(fronts.known)
    name = catalogue_name(fronts.title)
    if name is None or any(fronts.objectives.maximise):
        return None
    try:
        return true_front(get_problem(name, n_obj=len(fronts.objectives)).spec)
    except InputError:  # of that name, but with another number of objectives
        return None


def _row(fronts: ProblemFronts, yardstick: Yardstick) -> InstanceResults:
    outcomes = {
        label: {
            seed: CellResult(
                0.0, {"run": measure([Checkpoint(spent, F)], yardstick, ())}, {"run": [F]}
            )
            for seed, (F, spent, _) in runs.items()
        }
        for label, runs in fronts.runs.items()
    }
    problem = ProblemSpec(fronts.title, len(fronts.objectives), 0, external=True)
    row = InstanceResults(Instance(fronts.title, problem, 0, 0), outcomes)
    row.yardstick, row.objectives = yardstick, fronts.objectives
    return row
