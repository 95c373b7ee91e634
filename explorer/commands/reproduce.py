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
        typer.Option(help="quick (minutes), sample (an hour or two) or full (days)."),
    ] = "quick",
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the report here, and its tables beside it."),
    ] = None,
    figures: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Store every run's figures for the app.")
    ] = None,
    cells: Cells = None,
) -> None:
    """Run the papers' experiments again, and report ours beside theirs."""
    from explorer.studies.papers import reproduction, stored_figures
    from explorer.studies.papers.catalogue import PAPER_NAMES, get_paper
    from explorer.studies.papers.report import paper_page, report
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
    results = []
    for paper, parts in chosen:
        rows = list(Results.of_parts(paper.full, store, parts).rows())
        results.append((reproduction.reproduce(paper, rows), parts))
        if figures is not None:
            make_folder(figures / paper.name)
            write(figures / paper.name / stored_figures.FILE, stored_figures.to_text(paper, rows))
    command = ["pareto-explorer reproduce", *names, f"--form {form}"]
    for option, path in (("--out", out), ("--figures", figures)):
        command += [] if path is None else [f"{option} {path.as_posix()}"]
    about = " ".join(command), "a cluster" if scheduler else _processor()
    if out is None:
        typer.echo(report(results, *about))
    else:
        folder = out.with_name(out.stem if out.suffix else f"{out.name}-papers")
        write(out, report(results, *about, folder.name))
        make_folder(folder)
        for result, parts in results:
            write(folder / f"{result.paper.name}.md", paper_page(result, parts, out.name))
    if not progress.complete:
        raise typer.Exit(1)


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.is_file() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())
