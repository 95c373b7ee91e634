"""`pareto-explorer run`: one run, with a progress bar."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.errors import InputError
from explorer.filesystem import atomic_write

if TYPE_CHECKING:
    from pymoo.core.problem import Problem

    from explorer.runs.record import Run


def run(
    algorithm: Annotated[str, typer.Argument(help="A name from `list`, or FILE.py:NAME.")],
    problem: Annotated[str, typer.Argument(help="A name from `list`, FILE.toml or FILE.py:NAME.")],
    n_obj: Annotated[int | None, typer.Option(help="Objectives.")] = None,
    n_var: Annotated[int | None, typer.Option(help="Variables.")] = None,
    pop_size: Annotated[int | None, typer.Option(help="Population; 100 by default.")] = None,
    generations: Annotated[int | None, typer.Option(help="The budget; 200 by default.")] = None,
    evaluations: Annotated[int | None, typer.Option(help="The budget, in evaluations.")] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same run.")] = 1,
    setting: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A parameter of algorithm or problem."),
    ] = None,
    epsilon_constraints: Annotated[
        bool, typer.Option("--epsilon-constraints", help="Adaptive ε-constraint handling.")
    ] = False,
    out: Annotated[Path | None, typer.Option(help=".csv: the front. .npz: the whole run.")] = None,
) -> None:
    """Run one algorithm on one problem."""
    from explorer.algorithms.outside.entries import (
        entry_for,
        load_algorithm,
        names_code,
        require_settable,
    )
    from explorer.problems.external import spec_of
    from explorer.runs.record import Run
    from explorer.runs.spec import DEFAULT_POP_SIZE, RunSpec

    _check_destination(out)
    parameters = dict(map(_name_and_value, setting or ()))
    made = _problem(problem, n_obj, n_var, parameters)
    entry = load_algorithm(algorithm) if names_code(algorithm) else entry_for(algorithm)
    require_settable(entry, pop_size, parameters)
    spec = RunSpec.plan(
        entry,
        spec_of(made),
        pop_size=DEFAULT_POP_SIZE if pop_size is None else pop_size,
        generations=generations,
        evaluations=evaluations,
        seed=seed,
        parameters=parameters,
        epsilon_constraints=epsilon_constraints,
    )
    record = Run.empty(spec, made, entry)
    fault = _compute(record, out)
    if len(record):
        print(_summary(record))
        if out:
            _write(record, out)
    if fault:
        raise InputError(f"The run ended after {len(record)} generations: {fault}")


def _check_destination(out: Path | None) -> None:
    if out and out.suffix.lower() not in (".csv", ".npz"):
        raise InputError(
            f"--out must end in .csv (the front) or .npz (the whole run), not {out.name}."
        )
    if out and not out.parent.is_dir():
        raise InputError(f"There is no folder {out.parent} to write into. Create it first.")


def _name_and_value(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip().replace("-", "_"), float(value)
    except ValueError:
        raise InputError(f"--set takes NAME=NUMBER, such as eta_c=20, not {text!r}.") from None


def _problem(text: str, n_obj: int | None, n_var: int | None, given: dict[str, float]) -> "Problem":
    from explorer.problems.rebuild import named_problem, names_a_file, problem_from_file

    if not names_a_file(text):
        return named_problem(text, n_obj, n_var, given)
    if n_obj is not None or n_var is not None:
        raise InputError("--n-obj and --n-var go with a problem's name. A file sets its own.")
    return problem_from_file(text)


def _compute(record: "Run", out: Path | None) -> str:
    """Fill the record. If that is cut short, say why; the generations so far are kept."""
    from rich.console import Console
    from rich.progress import track

    from explorer.algorithms.outside.failure import RuleError
    from explorer.runs.engine import steps

    spec, console = record.spec, Console(stderr=True)
    generations, quiet = (
        steps(spec, record.problem, None, record.algorithm),
        not console.is_terminal,
    )
    total = spec.planned_generations
    try:
        for step in track(
            generations, "Running", total, console=console, transient=True, disable=quiet
        ):
            record.add(step)
    except KeyboardInterrupt:
        return "it was interrupted."
    except RuleError as error:
        if not (error.call and out):
            return f"{error}{' With --out, the call is saved too.' * bool(error.call)}"
        script = out.with_name(f"{out.stem}_failed_call.py")
        with atomic_write(script) as file:
            file.write(error.call.script().encode())
        return f"{error} {script} repeats the call."
    except Exception as error:  # a user's problem can raise anything
        return f"{type(error).__name__}: {error}"
    return ""


def _summary(record: "Run") -> str:
    import numpy as np

    from explorer.algorithms.wording import no_feasible_solution

    spec, F = record.spec, record.F
    lines = [
        f"{spec.title}: population {spec.real_pop_size}, {len(record):,} generations, "
        f"{record.evaluations:,} evaluations, seed {spec.seed}"
    ]
    if invalid := int(np.isinf(record.solutions.violation).sum()):
        lines.append(f"{invalid:,} evaluations gave NaN or infinity and count as infeasible")
    yardstick = record.yardstick()
    if yardstick is None or not len(F):
        return "\n".join([*lines, no_feasible_solution(record.last.violation)])
    values = yardstick.measure_all(F).items()
    reference = ", ".join(f"{value:.4g}" for value in record.objectives.flip(yardstick.box(F)[1]))
    lines.append(f"{len(F)} non-dominated points")
    lines.append("  ".join(f"{yardstick.label(name)} {value:.5g}" for name, value in values))
    unknown = "; no true front is known" if yardstick.front is None else ""
    return "\n".join([*lines, f"HV's reference point is ({reference}){unknown}"])


def _write(record: "Run", out: Path) -> None:
    if out.suffix.lower() == ".npz":
        record.save(out)
    else:
        from pandas import DataFrame

        from explorer.files.tables import csv_bytes

        front = DataFrame(record.objectives.flip(record.F), columns=record.objectives.labels)
        with atomic_write(out) as file:
            file.write(csv_bytes(front))
    print(f"Wrote {out}")
