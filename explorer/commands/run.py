"""`pareto-explorer run`: one run, with a progress bar."""

import re
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from explorer.commands.run_output import report, save_checkpoint, warn
from explorer.errors import InputError
from explorer.filesystem import atomic_write

if TYPE_CHECKING:
    from pymoo.core.problem import Problem

    from explorer.algorithms.interface import AlgorithmEntry
    from explorer.algorithms.solutions import Solutions
    from explorer.runs.record import Run
    from explorer.runs.spec import RunSpec

CHECKPOINT_SECONDS = 30.0
_WHOLE_ARCHIVE = str(10**9)


class RunCommand(TyperCommand):
    """Typer has no option whose value may be left out, as that of `--archive` may."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        for k in reversed([k for k, word in enumerate(args) if word == "--archive"]):
            if not re.fullmatch(r"-?[\d.]+", "".join(args[k + 1 : k + 2])):
                args = [*args[: k + 1], _WHOLE_ARCHIVE, *args[k + 1 :]]
        return super().parse_args(ctx, args)


def run(
    algorithm: Annotated[str, typer.Argument(help="A name from `list`, or FILE.py:NAME.")] = "",
    problem: Annotated[
        str, typer.Argument(help="A name from `list`, FILE.toml or FILE.py:NAME.")
    ] = "",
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
    variables: Annotated[
        bool, typer.Option("--variables", help="Add the variables and outputs to a .csv file.")
    ] = False,
    archive: Annotated[
        int | None,
        typer.Option(
            metavar="[N]",
            min=1,
            help="Write the best of all evaluations to the .csv file, or N that cover them.",
        ),
    ] = None,
    initial: Annotated[Path | None, typer.Option(metavar="FILE", help="Starting points.")] = None,
    seconds: Annotated[float | None, typer.Option(help="End once so much time has passed.")] = None,
    resume: Annotated[
        Path | None, typer.Option(metavar="RUN", help="Go on with this saved run or checkpoint.")
    ] = None,
    checkpoint: Annotated[
        float, typer.Option(min=0, help="With --out, the seconds between two checkpoints.")
    ] = CHECKPOINT_SECONDS,
    engine: Annotated[
        str, typer.Option(help="native: the fast NSGA-II, NSGA-III, MOEA/D and SMS-EMOA.")
    ] = "pymoo",
) -> None:
    """Run one algorithm on one problem."""
    from explorer.runs.record import Run

    out = out or resume
    _check_destination(out)
    if archive and out and out.suffix.lower() != ".csv":
        raise InputError("A .npz file holds every evaluation. With --archive, give --out FILE.csv.")
    budget = {"generations": generations, "evaluations": evaluations}
    if resume:
        if any(
            (
                n_obj,
                n_var,
                pop_size,
                setting,
                epsilon_constraints,
                initial,
                seed != 1,
                engine != "pymoo",
            )
        ):
            raise InputError("A resumed run keeps its settings. Only its budget can be changed.")
        past = _resumed(resume, algorithm, problem)
        known, spec, made, entry = (
            past.solutions,
            _longer(past, **budget),
            past.problem,
            past.algorithm,
        )
    elif not (algorithm and problem):
        raise InputError("Missing argument: name an algorithm and a problem, or give --resume RUN.")
    else:
        parameters = dict(map(_name_and_value, setting or ()))
        known, made = None, _problem(problem, n_obj, n_var, parameters)
        settings = {"seed": seed, "epsilon_constraints": epsilon_constraints, **budget}
        spec, entry = _planned(algorithm, engine, made, pop_size, parameters, initial, settings)
    record = Run.empty(spec, made, entry)
    record.output_names = past.output_names if resume else ()
    budgeted = bool(resume) or generations is not None or evaluations is not None
    if spec.caution and (budgeted or seconds is None):
        warn(spec.caution)
    fault = _compute(record, known, out, seconds, checkpoint, budgeted)
    if len(record) and (known is None or record.evaluations >= len(known)):
        report(record, out, archive, variables=variables, cut_short=bool(fault))
    if fault:
        raise InputError(f"The run ended after {len(record)} generations: {fault}")


def _planned(
    algorithm: str,
    engine: str,
    problem: "Problem",
    pop_size: int | None,
    parameters: dict[str, float],
    initial: Path | None,
    settings: dict[str, Any],
) -> tuple["RunSpec", "AlgorithmEntry"]:
    from explorer.algorithms.outside import entries
    from explorer.files.points_file import points_in
    from explorer.files.unpacking import read_bytes
    from explorer.problems.external import check_problem
    from explorer.runs.engine import plan

    own = entries.load_algorithm(algorithm) if entries.names_code(algorithm) else None
    entry = entries.entry_for(own or algorithm, engine)
    if not entries.has_own_operators(entry):
        check_problem(problem)
    points = points_in(read_bytes(initial)) if initial else None
    return plan(entry, problem, pop_size, parameters, points, **settings), entry


def _resumed(path: Path, algorithm: str, problem: str) -> "Run":
    """A file holds no code, so a Python algorithm or problem has to be named again."""
    from explorer.algorithms.outside.entries import load_algorithm, names_code
    from explorer.problems.external import load_python_problem
    from explorer.runs.loading import load

    return load(
        path,
        problem=load_python_problem(problem) if names_code(problem) else None,
        algorithm=load_algorithm(algorithm) if names_code(algorithm) else algorithm or None,
    )


def _longer(past: "Run", generations: int | None, evaluations: int | None) -> "RunSpec":
    """A budget counts the whole run, as it did the first time."""
    spec = past.spec
    if generations is not None or evaluations is not None:
        total = generations or (evaluations or 0) // spec.real_pop_size
        spec = spec if total == spec.planned_generations else spec.until(total)
    if spec.planned_generations <= len(past):
        raise InputError(
            f"This run has its {len(past):,} generations. Give --generations a larger total."
        )
    return spec


def _check_destination(out: Path | None) -> None:
    if out and out.suffix.lower() not in (".csv", ".npz"):
        raise InputError(
            f"--out must end in .csv (the front) or .npz (the whole run), not {out.name}."
        )
    if out and not out.parent.is_dir():
        raise InputError(f"There is no folder {out.parent} to write into. Create it first.")


def _name_and_value(text: str) -> tuple[str, Any]:
    from explorer.runs.query import CHOICES

    name, _, value = text.partition("=")
    name = name.strip().replace("-", "_")
    try:
        return name, float(value)
    except ValueError:
        if name in CHOICES:
            return name, value.strip()
        raise InputError(f"--set takes NAME=NUMBER, such as eta_c=20, not {text!r}.") from None


def _problem(text: str, n_obj: int | None, n_var: int | None, given: dict[str, float]) -> "Problem":
    from explorer.problems.rebuild import named_problem, names_a_file, problem_from_file

    if not names_a_file(text):
        return named_problem(text, n_obj, n_var, given)
    if n_obj is not None or n_var is not None:
        raise InputError("--n-obj and --n-var go with a problem's name. A file sets its own.")
    return problem_from_file(text)


def _compute(
    record: "Run",
    known: "Solutions | None",
    out: Path | None,
    seconds: float | None,
    interval: float,
    budgeted: bool,
) -> str:
    """Fill the record. If that is cut short, say why; the generations so far are kept."""
    from rich.console import Console
    from rich.progress import Progress

    from explorer.algorithms.outside.failure import RuleError
    from explorer.runs.engine import complete

    console, tried, saved = Console(stderr=True), time.monotonic(), True
    bar = Progress(console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task("Running", total=None if seconds else record.spec.planned_generations)

    def on_generation() -> None:
        nonlocal tried, saved
        bar.update(task, completed=len(record))
        if out and time.monotonic() - tried >= interval:
            saved = save_checkpoint(record, out, warns=saved)
            tried = time.monotonic()

    try:
        with bar:
            complete(
                record, budgeted=budgeted, seconds=seconds, known=known, on_generation=on_generation
            )
    except KeyboardInterrupt:
        return "it was interrupted."
    except RuleError as error:
        if not (error.call and out):
            return f"{error}{' With --out, the call is saved too.' * bool(error.call)}"
        script = out.with_name(f"{out.stem}_failed_call.py")
        with atomic_write(script) as file:
            file.write(error.call.script().encode())
        return f"{error} {script} repeats the call."
    except InputError as error:
        return str(error)
    except Exception as error:  # a user's problem can raise anything
        return f"{type(error).__name__}: {error}"
    return ""
