"""The options of the commands that read fronts."""

import sys
from collections.abc import Iterable
from typing import Annotated, Any, Literal

import typer

from explorer.phrases import printable


def _columns_option(*flags: str, what: str) -> Any:
    words = f"{what}: names, or positions from 0, between commas."
    return typer.Option(*flags, metavar="COLUMNS", help=words)


ObjectiveColumns = Annotated[str | None, _columns_option(what="The objectives")]
MaximisedColumns = Annotated[
    str | None, _columns_option("--maximise", "--maximize", what="The maximised objectives")
]
VariableColumns = Annotated[str | None, _columns_option(what="The variables")]
Limits = Annotated[
    list[str] | None,
    typer.Option("--constraint", metavar="LIMIT", help='Such as "Stress <= 250"; may be repeated.'),
]
GroupColumns = Annotated[str | None, _columns_option(what="What tells sets apart")]
SheetName = Annotated[str | None, typer.Option(help="The worksheet, matrix or Optuna study.")]
ConstraintSign = Annotated[
    Literal["negative", "positive"] | None,
    typer.Option(
        help="The sign of a constraint that holds: pymoo's is negative, jMetal's positive."
    ),
]


def column_list(text: str | None) -> list[str] | None:
    """Split as a CSV row is, so that a name with a comma can be given in quotes."""
    from explorer.files.text.splitting import split_line

    return None if text is None else [name for name in split_line(text, ",") if name]


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print("warning:", printable(warning), file=sys.stderr)
