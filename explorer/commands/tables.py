"""Printing and writing the tables and figures of a study or a comparison."""

import html
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import typer

from explorer.commands.study_common import make_folder, write
from explorer.studies.outside.comparison import Comparison
from explorer.studies.results import Results
from explorer.studies.sweeps import swept_parameters
from explorer.studies.tables import exports
from explorer.studies.tables.latex import latex
from explorer.studies.tables.table import Table, tabulate


def report(results: Results | Comparison, out: Path | None) -> None:
    study = results.study
    tables = [tabulate(study, results.rows(), indicator) for indicator in study.indicators]
    try:
        if out is not None:
            _write_files(results, tables, out)
    finally:  # last, as a closed pipe ends the command
        for table in tables:
            typer.echo(exports.markdown(table))


def _write_files(results: Results | Comparison, tables: list[Table], out: Path) -> None:
    for table in tables:
        write(out / f"{table.indicator}.csv", exports.table_csv(table))
        write(out / f"{table.indicator}.md", exports.markdown(table))
        write(out / f"{table.indicator}.tex", latex(table))
    write(out / "runs.csv", exports.runs_csv(results.study, results.rows()))
    if sections := list(_attainment(results)):
        head = '<!doctype html><meta charset="utf-8"><body style="font-family: sans-serif">'
        write(out / "attainment.html", "\n".join([head, *sections]))


def write_figures(results: Results, folder: Path) -> None:
    """The charts of the Results view as PDF, for each problem and indicator."""
    from explorer.display.exporting import export
    from explorer.figures.compare.study import bands, box_plot, sweep_chart

    study, charts = results.study, {"boxes": box_plot, "convergence": bands}
    charts |= {f"by-{k}": partial(sweep_chart, parameter=k) for k in swept_parameters(study)}
    for number, row in enumerate(results.rows(), 1):
        words = re.findall(r"[^\W_]+", f"{row.instance.title} m{row.instance.problem.n_obj}")
        stem = f"{number}-{'-'.join(words).lower()[:60]}"
        for indicator in filter(row.offers, study.indicators if len(row) else ()):
            make_folder(folder)
            for name, chart in charts.items():
                if (figure := chart(row, study.columns, indicator)) is not None:
                    export(figure, folder / f"{stem}-{indicator}-{name}.pdf", width="page")


def _attainment(results: Results | Comparison) -> Iterator[str]:
    from explorer.figures.compare import attainment

    columns, first = results.study.columns, True
    labels = [column.label for column in columns]
    against = labels.index(results.study.against) if results.study.against in labels else -1
    for instance in results.study.instances:
        if instance.problem.n_obj != 2 or not attainment.has_attainment(
            row := results.row(instance), columns
        ):
            continue
        yield f"<h2>{html.escape(instance.title)}</h2>"
        present = [k for k, column in enumerate(columns) if row.runs(column)]
        pairs = [(k, against) for k in present if k != against and against in present]
        figures = [attainment.differences_figure(row, columns, pair) for pair in pairs]
        for figure in (attainment.surfaces_figure(row, columns), *figures):
            yield figure.to_html(include_plotlyjs=first, full_html=False, default_height="30rem")
            first = False
