"""pareto-explorer study"""

from pathlib import Path
from typing import Annotated

import typer

from explorer.commands.study_common import (
    Cells,
    Out,
    Scheduler,
    Workers,
    make_folder,
    run_studies,
    store_in,
)


def study(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="The study file.")],
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Out = None,
    cells: Cells = None,
) -> None:
    """Run algorithms × problems × seeds and print the tables. An interrupted study resumes."""
    from explorer.commands.tables import report, write_figures
    from explorer.studies.results import Results
    from explorer.studies.study_file import read_study

    planned, store = read_study(file), store_in(cells)
    if out is not None:
        make_folder(out)
    progress = run_studies([planned], store, workers, scheduler)
    results = Results.in_store(planned, store)
    try:
        report(results, out)
    finally:  # even if the tables met a closed pipe
        if out is not None:
            write_figures(results, out / "figures")
    if not progress.complete:
        raise typer.Exit(1)
