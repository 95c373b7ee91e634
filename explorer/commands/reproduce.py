"""pareto-explorer reproduce"""

import platform
from pathlib import Path
from typing import Annotated

import typer

from explorer.commands.study_common import (
    Cells,
    Scheduler,
    Workers,
    make_folder,
    run_studies,
    store_in,
    write,
)
from explorer.errors import InputError


def reproduce(
    papers: Annotated[
        list[str] | None,
        typer.Argument(help="age-moea-ii, age-moea-pp, dp-newton, ts-moea-epf. All by default."),
    ] = None,
    form: Annotated[
        str,
        typer.Option(help="quick (minutes), sample (hours) or full (days)."),
    ] = "quick",
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the report here, as Markdown.")
    ] = None,
    cells: Cells = None,
) -> None:
    """Run the papers' experiments again, and report ours beside theirs."""
    from explorer.studies import reproduction
    from explorer.studies.papers import PAPER_NAMES, get_paper
    from explorer.studies.report import report
    from explorer.studies.results import Results

    names = list(dict.fromkeys(name.lower().replace("++", "-pp") for name in papers or ()))
    chosen = [(paper, paper.parts(form)) for paper in map(get_paper, names or PAPER_NAMES)]
    store = store_in(cells)
    if out is not None:
        if out.is_dir():
            raise InputError(f"{out} is a folder. Give --out the name of a file.")
        make_folder(out.parent)
    # Each paper's own method comes first, so that an interrupted report has what matters most.
    studies = [parts[0] for _, parts in chosen] + [s for _, parts in chosen for s in parts[1:]]
    progress = run_studies(studies, store, workers, scheduler)
    results = [
        (reproduction.reproduce(paper, Results.of_parts(paper.full, store, parts).rows()), parts)
        for paper, parts in chosen
    ]
    command = ["pareto-explorer reproduce", *names, f"--form {form}"]
    command += [] if out is None else [f"--out {out.as_posix()}"]
    text = report(results, " ".join(command), "a cluster" if scheduler else _processor())
    if out is None:
        typer.echo(text)
    else:
        write(out, text)
    if not progress.complete:
        raise typer.Exit(1)


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.is_file() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())
