"""`pareto-explorer diagnose`: how good a run is, and where it went wrong."""

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.commands.file_options import (
    MaximisedColumns,
    ObjectiveColumns,
    column_list,
    print_warnings,
)
from explorer.errors import InputError
from explorer.phrases import printable

if TYPE_CHECKING:
    from explorer.analysis.diagnosis.result import Diagnosis
    from explorer.analysis.diagnosis.trace import LossTrace
    from explorer.files.front import Front
    from explorer.runs.record import Run


def diagnose(
    run: Annotated[Path, typer.Argument(metavar="RUN", help="A saved run, a log or a front.")],
    reference: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A front to judge it by.")
    ] = None,
    trace: Annotated[
        bool, typer.Option("--trace", help="Restart the run to find when a region was lost.")
    ] = False,
    algorithm: Annotated[
        str | None, typer.Option(metavar="FILE.py:NAME", help="The run's own rule, for --trace.")
    ] = None,
    problem: Annotated[
        str | None,
        typer.Option(help="FILE.py:NAME, for --trace. For a log, a name in the catalogue."),
    ] = None,
    objectives: ObjectiveColumns = None,
    maximise: MaximisedColumns = None,
) -> None:
    """Grade a result, name what it misses, and trace when that was lost."""
    from explorer.analysis.diagnosis import result
    from explorer.files.reader import read_front

    columns = column_list(objectives), column_list(maximise)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        judged = _read(run, algorithm, problem, *columns)
        front = read_front(reference, *columns) if reference else None
    print_warnings(str(each.message) for each in caught)
    if front is None and not hasattr(judged, "spec"):
        raise InputError(f"{run.name} is a single front. Give --reference FILE to judge it by.")
    diagnosis = result.diagnose(judged, front)
    print(*map(printable, _grade_lines(diagnosis)), sep="\n", flush=True)
    if trace or (diagnosis.run and diagnosis.missing):
        found = _experiment(diagnosis) if trace else diagnosis.trace(restarts=0)
        print(*map(printable, _trace_lines(diagnosis, found)), sep="\n")


def _read(
    path: Path,
    algorithm: str | None,
    problem: str | None,
    objectives: list[str] | None,
    maximise: list[str] | None,
) -> "Run | Front":
    from explorer.algorithms.outside.entries import load_algorithm
    from explorer.files import logs
    from explorer.files.generations import is_log
    from explorer.files.reader import Reading
    from explorer.problems.external import load_python_problem
    from explorer.runs.loading import load

    if logs.holds_saved_run(path):
        return load(
            path,
            problem=load_python_problem(problem) if problem else None,
            algorithm=load_algorithm(algorithm) if algorithm else None,
        )
    fronts = logs.read_generations(path, Reading(objectives, maximise))
    print_warnings(doubt.worded() for doubt in logs.doubts_of(fronts))
    if len(fronts) > 1 or is_log(fronts[0]) or problem:
        return logs.run_of(fronts, problem, title=path.resolve().stem)
    return fronts[0]


def _grade_lines(diagnosis: "Diagnosis") -> list[str]:
    parts = ", ".join(f"{name} {share:.0%}" for name, share in diagnosis.parts.items())
    lines = [diagnosis.run.spec.title] if diagnosis.run else []
    lines += [diagnosis.sentence, ""]
    lines += [
        f"IGD {diagnosis.igd:.4g}; the least found for {len(diagnosis.F):,} points is "
        f"{diagnosis.floor:.4g}. Each objective's range over the reference counts as 1."
    ]
    lines += [f"The excess: {parts}."] * (diagnosis.ratio > 1)
    return lines + [f"Missing: {each.name} ({each.share:.0%})." for each in diagnosis.missing]


def _experiment(diagnosis: "Diagnosis") -> "LossTrace":
    from rich.console import Console
    from rich.progress import Progress

    from explorer.analysis.diagnosis.experiment import calls_own_problem, cost, why_no_restarts
    from explorer.analysis.diagnosis.trace import LossTrace

    run, console = diagnosis.run, Console(stderr=True)
    if run and diagnosis.missing:
        if reason := why_no_restarts(run):
            remedy = "" if run.is_logged else " Name it with --algorithm, or"
            raise InputError(f"{reason}{remedy} {'leave' if remedy else 'Leave'} out --trace.")
        typer.echo(printable(cost(run)), err=True)
        if calls_own_problem(run) and sys.stdin.isatty() and not typer.confirm("Go on?", err=True):
            return diagnosis.trace(restarts=0)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Restarting", total=1)
        for step in diagnosis.tracing():
            if isinstance(step, LossTrace):
                return step
            bar.update(task, completed=step.share, description=step.activity)
    raise AssertionError("A trace ends with its result.")


def _trace_lines(diagnosis: "Diagnosis", trace: "LossTrace") -> list[str]:
    from explorer.analysis.diagnosis.experiment import why_no_restarts
    from explorer.analysis.diagnosis.trace import why_dropped

    run = diagnosis.run
    if run is None or not diagnosis.missing:
        return ["", trace.sentence]
    lines = ["", f"The largest is {diagnosis.missing[0].name}. {trace.sentence}"]
    lines += [
        f"  generation {number}, #{member}: {why_dropped(run, number, member)}"
        for number, member in trace.members[-5:]
    ]
    hint = "--trace finds out by experiment whether this was bad luck or a habit of the rule."
    return lines + [hint] * (not trace.restarts and not why_no_restarts(run))
