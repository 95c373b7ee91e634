"""The command line."""

import io
import sys

import typer

from explorer.commands.catalogue import catalogue
from explorer.commands.check import check
from explorer.commands.compare import compare
from explorer.commands.fit import fit
from explorer.commands.open import open_in_app
from explorer.commands.refine import refine
from explorer.commands.reproduce import reproduce
from explorer.commands.run import run
from explorer.commands.serve import serve
from explorer.commands.study import study
from explorer.errors import InputError


def _app() -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.callback(invoke_without_command=True)(serve)
    for command in (run, fit, check, refine, study, compare, reproduce):
        app.command()(command)
    app.command("open")(open_in_app)
    app.command("list")(catalogue)
    return app


def main(arguments: list[str] | None = None) -> int:
    """Run a command. An error is one line on standard error, with exit status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Δ on a legacy Windows console
    try:
        return _app()(arguments, prog_name="pareto-explorer", standalone_mode=False) or 0
    except InputError as error:
        message = str(error)
    except typer.TyperException as error:
        message = f"{error.format_message()} See pareto-explorer --help."
    print("pareto-explorer:", *message.split(), file=sys.stderr)
    return 2
