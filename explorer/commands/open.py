"""pareto-explorer open"""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.commands.file_options import (
    ConstraintSign,
    GroupColumns,
    Limits,
    MaximisedColumns,
    ObjectiveColumns,
    SheetName,
    VariableColumns,
    column_list,
    print_warnings,
)
from explorer.commands.serve import DEFAULT_PORT, Browser, Port

if TYPE_CHECKING:
    from explorer.files.reader import Reading
    from explorer.files.server_inbox import Handover


def open_in_app(
    path: Annotated[Path, typer.Argument(help="A saved run, a front, a log, or a log's folder.")],
    objectives: ObjectiveColumns = None,
    maximise: MaximisedColumns = None,
    variables: VariableColumns = None,
    constraints: Limits = None,
    group_by: GroupColumns = None,
    sheet: SheetName = None,
    constraint_sign: ConstraintSign = None,
    problem: Annotated[
        str | None, typer.Option(help="For a log: its problem's name in the catalogue.")
    ] = None,
    port: Port = DEFAULT_PORT,
    browser: Browser = True,
) -> None:
    """Serve the app on a saved run, a front or a log."""
    from explorer.files.reader import Reading
    from explorer.files.server_inbox import Handover
    from explorer.ui.server import app
    from explorer.ui.server.settings import ServerSettings

    columns = column_list(objectives), column_list(maximise), column_list(group_by)
    reading = Reading(
        *columns,
        sheet,
        constraint_sign=constraint_sign,
        variables=column_list(variables),
        constraints=constraints,
    )
    with tempfile.TemporaryDirectory(prefix="pareto-explorer-opened-") as folder:
        page = _hand_over(Handover(Path(folder)), path, reading, problem)
        app.serve("127.0.0.1", port, ServerSettings(handover=folder), browser=browser, page=page)


def _hand_over(handover: "Handover", path: Path, reading: "Reading", problem: str | None) -> str:
    from explorer.files import logs
    from explorer.files.formats.jmetal import variables_file
    from explorer.files.generations import is_log
    from explorer.files.unpacking import read_bytes
    from explorer.runs.loading import load

    if logs.holds_saved_run(path):
        return handover.put_run(load(path))
    fronts = logs.read_generations(path, reading)
    print_warnings(doubt.worded() for doubt in logs.doubts_of(fronts))
    if len(fronts) > 1 or is_log(fronts[0]) or problem:
        return handover.put_run(logs.run_of(fronts, problem, title=path.resolve().stem))
    if reading == type(reading)() and not variables_file(path.name):
        return handover.put_file(path.name, read_bytes(path))  # so that the page's choices work
    return handover.put_front(fronts[0])
