"""`pareto-explorer check`: what looks like a fault of a selection, in a run or on the shapes."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.errors import InputError
from explorer.phrases import printable

if TYPE_CHECKING:
    from explorer.analysis.checks import Finding
    from explorer.runs.record import Run

_MOST_SHOWN = 5
_BESIDE = "AGE-MOEA-II", "NSGA-II", "NSGA-III"


def check(
    run: Annotated[Path | None, typer.Argument(metavar="[RUN.npz]", help="A saved run.")] = None,
    algorithm: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:NAME", help="The run's own rule, so that it is tried too."),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every finding.")] = False,
    tests: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Shrink each kind of finding to a pytest case, here."),
    ] = None,
    shapes: Annotated[
        bool, typer.Option("--shapes", help="Grade the --algorithm on eight shapes of front.")
    ] = False,
) -> None:
    """Look for faults in a run's selections, or test a rule on eight shapes."""
    if shapes and not algorithm:
        raise InputError("--shapes needs a rule to test. Add --algorithm FILE.py:NAME.")
    if not (run or shapes):
        raise InputError("Give a saved run, or --algorithm FILE.py:NAME --shapes.")
    if tests and not (run and algorithm):
        raise InputError("--tests needs a saved run and its rule, as --algorithm FILE.py:NAME.")
    lines = _findings(run, algorithm, everything, tests) if run else []
    if algorithm and shapes:
        lines += [""] * bool(lines) + _grades(algorithm)
    print(*map(printable, lines), sep="\n")


def _grades(algorithm: str) -> list[str]:
    from explorer.algorithms.interface import NATIVE
    from explorer.algorithms.outside.entries import entry_for, load_algorithm, names_code
    from explorer.studies.shapes import report
    from explorer.studies.shapes.grades import run_here
    from explorer.studies.shapes.plan import SHAPES, shape_instances, shape_study
    from explorer.studies.shapes.stored import stored_grades

    entry = load_algorithm(algorithm) if names_code(algorithm) else entry_for(algorithm, NATIVE)
    grades = run_here(shape_study({entry.title: entry}, shape_instances()))
    beside = {rule: stored_grades()[rule] for rule in _BESIDE if rule != entry.title}
    sheet = report.sheet_of(grades | beside, SHAPES)
    rows = [sheet.head, *([cell.words for cell in line] for line in sheet.body)]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    table = ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]
    return [report.rule_verdict(entry.title, grades[entry.title]), "", *table, "", *sheet.notes]


def _findings(run: Path, algorithm: str | None, everything: bool, tests: Path | None) -> list[str]:
    from explorer.algorithms.outside.entries import load_algorithm
    from explorer.analysis.checks import KINDS, by_kind, by_reason, findings_of, not_tried, summary
    from explorer.runs.loading import load

    record = load(run, algorithm=load_algorithm(algorithm) if algorithm else None)
    findings = findings_of(record)
    lines = [f"{record.spec.title}: {summary(findings, len(record))}"]
    for kind, group in by_kind(findings).items():
        lines += ["", f"{kind} ({len(group):,}): {KINDS[kind]}."]
        lines += [f"  By design. {why}" for why in {each.by_design for each in group} if why]
        serious = [each for each in group if not each.is_minor]
        shown = group if everything else serious[:_MOST_SHOWN]
        lines += [f"  generation {each.generation}: {each.text}" for each in shown]
        rest = f"and {len(group) - len(shown):,} more" if shown else "None is of consequence"
        lines += [f"  {rest}; --all lists them"] * (shown != group)
        lines += _write_test(record, serious, tests) if tests and serious else []
    for why, kinds in by_reason(not_tried(record)).items():
        lines += ["", f"Not tried: {', '.join(kinds)}. {why}"]
    return lines


def _write_test(record: "Run", findings: "list[Finding]", folder: Path) -> list[str]:
    from explorer.analysis.shrinking import NO_TEST, shrink_first
    from explorer.commands.study_common import make_folder, write

    make_folder(folder)
    try:
        small = shrink_first(record, findings)
    except InputError as error:
        return [f"  {error}"]
    if not small.pytest_case:
        return [f"  {small.sentence}", f"  {NO_TEST}"]
    path = folder / small.file_name
    write(path, small.pytest_case)
    return [f"  {small.sentence}", f"  Wrote {path}."]
