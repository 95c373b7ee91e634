"""pareto-explorer study"""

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


def study(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="The study file.")],
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the tables here, as CSV, Markdown and LaTeX."),
    ] = None,
    cells: Cells = None,
) -> None:
    """Run algorithms × problems × seeds and print the tables. An interrupted study resumes."""
    from explorer.studies import exports
    from explorer.studies.latex import latex
    from explorer.studies.results import Results
    from explorer.studies.study_file import read_study
    from explorer.studies.table import tabulate

    planned, store = read_study(file), store_in(cells)
    if out is not None:
        make_folder(out)
    progress = run_studies([planned], store, workers, scheduler)
    results = Results.in_store(planned, store)
    for indicator in planned.indicators:
        table = tabulate(planned, results.rows(), indicator)
        typer.echo(exports.markdown(table))
        if out is not None:
            write(out / f"{indicator}.csv", exports.table_csv(table))
            write(out / f"{indicator}.md", exports.markdown(table))
            write(out / f"{indicator}.tex", latex(table))
    if out is not None:
        write(out / "runs.csv", exports.runs_csv(planned, results.rows()))
    if not progress.complete:
        raise typer.Exit(1)
