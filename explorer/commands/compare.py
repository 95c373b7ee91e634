"""pareto-explorer compare"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.commands.file_options import (
    ConstraintSign,
    Limits,
    MaximisedColumns,
    ObjectiveColumns,
    SheetName,
    VariableColumns,
    column_list,
    print_warnings,
)
from explorer.commands.study_common import Cells, Out, Workers, make_folder, run_studies, store_in
from explorer.phrases import printable

if TYPE_CHECKING:
    from explorer.files.front import Front
    from explorer.files.reader import Reading
    from explorer.studies.outside.collection import Collection


def compare(
    folder: Annotated[Path, typer.Argument(help="Fronts as ALGORITHM/PROBLEM/RUN, or jMetal's.")],
    reference: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A reference front, or a folder with one a problem."),
    ] = None,
    reference_point: Annotated[
        str | None,
        typer.Option(metavar="NUMBERS", help="HV is the volume up to this point, such as 11,11."),
    ] = None,
    study: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="Set this study's runs beside them.")
    ] = None,
    out: Out = None,
    objectives: ObjectiveColumns = None,
    maximise: MaximisedColumns = None,
    variables: VariableColumns = None,
    constraints: Limits = None,
    sheet: SheetName = None,
    constraint_sign: ConstraintSign = None,
    workers: Workers = None,
    cells: Cells = None,
) -> None:
    """Print a study's tables for fronts that were made elsewhere."""
    from explorer.commands.tables import report
    from explorer.files.reader import Reading
    from explorer.studies.outside import comparison
    from explorer.studies.outside.collection import Collection
    from explorer.studies.outside.measuring import parse_point
    from explorer.studies.study_file import read_study

    point = parse_point(reference_point)
    reading = Reading(
        column_list(objectives),
        column_list(maximise),
        sheet=sheet,
        constraint_sign=constraint_sign,
        variables=column_list(variables),
        constraints=constraints,
    )
    collection, complete = Collection.in_folder(folder, reading), True
    references = _references(reference, reading)
    _print_overview(collection)
    if out is not None:
        make_folder(out)
    if study is not None:
        planned, store = read_study(study), store_in(cells)
        complete = run_studies([planned], store, workers, None).complete
        collection = collection.beside(planned, store)
    report(comparison.compare(collection, folder.resolve().name, references, point), out)
    if not complete:
        raise typer.Exit(1)


def _print_overview(collection: "Collection") -> None:
    from explorer.studies.outside import overview
    from explorer.studies.tables.exports import markdown_grid, plain

    rows = [[printable(str(cell)) for cell in row] for row in overview.holdings(collection)]
    grid = markdown_grid([name.capitalize() for name in overview.Holding._fields], rows)
    typer.echo(f"## What was read\n\n{plain(printable(overview.headline(collection)))}\n\n{grid}\n")
    print_warnings(doubt.worded() for doubt in collection.doubts)
    print_warnings(overview.mismatches(collection))


def _references(place: Path | None, reading: "Reading") -> dict[tuple[str, int], "Front"]:
    from explorer.errors import InputError
    from explorer.files.folders import files_under, front_files
    from explorer.files.origins import catalogue_name, stem_of

    if place is None:
        return {}
    paths = {"": place}
    if place.is_dir():
        stems = {stem_of(name): place / name for name in front_files(files_under(place))}
        paths = {stem.casefold(): path for stem, path in stems.items()}
    fronts = {}
    for name, path in paths.items():
        try:
            front = reading.front(path)
        except InputError as error:
            raise InputError(f"The reference {path.name}: {error}") from error
        print_warnings(f"{path.name}: {text}" for text in front.warnings)
        fronts[catalogue_name(name) or name, len(front.objectives)] = front
    return fronts
