"""`pareto-explorer refine`: Δp-Newton on a saved run."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.errors import InputError

if TYPE_CHECKING:
    from explorer.arrays import Floats
    from explorer.newton.result import Refinement
    from explorer.runs.record import Run


def refine(
    run: Annotated[Path, typer.Argument(help="A run saved as .npz.")],
    out: Annotated[Path | None, typer.Option(help="A .csv file for the refined set.")] = None,
    generation: Annotated[int | None, typer.Option(help="The last, unless given.")] = None,
    iterations: Annotated[int, typer.Option(help="Newton steps.")] = 6,
    shift: Annotated[float | None, typer.Option(help="t: 0.05, or 0 with --reference.")] = None,
    populations: Annotated[
        int | None, typer.Option(help="κ, how many are merged: 2 for two objectives, else 4.")
    ] = None,
    gap: Annotated[int, typer.Option(help="s, the generations between them.")] = 5,
    raw: Annotated[
        bool, typer.Option("--raw", help="Do not normalise the objectives, as in the paper.")
    ] = False,
    reference: Annotated[Path | None, typer.Option(help="A front file to aim at.")] = None,
    step: Annotated[
        str | None, typer.Option(help="With --reference: delta, gd, igd or matched.")
    ] = None,
    compare: Annotated[
        bool, typer.Option(help="Also let the run go on for as many evaluations.")
    ] = True,
    problem: Annotated[
        str | None, typer.Option(metavar="FILE.py:NAME", help="For a run of a Python problem.")
    ] = None,
) -> None:
    """Move a saved run's points onto the front, evenly spread, by Newton's method."""
    from explorer.files.writing.refined import refined_csv
    from explorer.filesystem import atomic_write
    from explorer.problems.external import load_python_problem
    from explorer.runs.loading import load
    from explorer.runs.refinement import refine as refine_run

    if out and (out.suffix.lower() != ".csv" or not out.parent.is_dir()):
        raise InputError(f"--out must name a .csv file in a folder that exists, not {out}.")
    record = load(run, problem=load_python_problem(problem) if problem else None)
    number = len(record) if generation is None else generation
    targets = _reference_set(reference, record) if reference else None
    refinement = refine_run(
        record,
        generation=number,
        iterations=iterations,
        shift=shift,
        populations=populations,
        gap=gap,
        normalise=not raw,
        reference=targets,
        step=step,
    )
    if refinement.skipped:
        raise InputError(refinement.skipped)
    if out:
        with atomic_write(out) as file:
            file.write(refined_csv(refinement, record.objectives))
    print(f"{record.spec.title}, generation {number}", *refinement.notes, sep="\n")
    _print_assessment(record, number, refinement, targets, compare)
    if out:
        print(f"Wrote {out}")


def _reference_set(path: Path, record: "Run") -> "Floats":
    """The file's objectives are maximised where the run's are."""
    from explorer.files.reader import read_front

    F = read_front(path).F
    return record.objectives.flip(F) if F.shape[1] == len(record.objectives) else F


def _print_assessment(
    record: "Run", number: int, refinement: "Refinement", targets: "Floats | None", compare: bool
) -> None:
    from explorer.newton.assessment import Assessment
    from explorer.runs.refinement import continued_baseline, equal_cost_generation

    assessment = Assessment.of(refinement, record.true_front if targets is None else targets)
    rival = None
    if compare:
        until = equal_cost_generation(record, number, refinement)
        try:
            rival = continued_baseline(record, number, until, assessment)
        except InputError as error:
            print(f"No comparison with going on: {error}")
    print(assessment.table(rival).to_string(), assessment.verdict(rival), sep="\n")
    print(assessment.basis(record.objectives, supplied=targets is not None))
