"""The command line."""

import io
import sys
from contextlib import nullcontext
from functools import cache, partial

import typer

from explorer.commands.catalogue import catalogue
from explorer.commands.check import check
from explorer.commands.compare import compare
from explorer.commands.diagnose import diagnose
from explorer.commands.fit import fit
from explorer.commands.lesson import lesson
from explorer.commands.open import open_in_app
from explorer.commands.refine import refine
from explorer.commands.reproduce import reproduce
from explorer.commands.run import RunCommand, run
from explorer.commands.serve import serve
from explorer.commands.study import study
from explorer.compiling import COMPILING, when_compiling
from explorer.errors import InputError


def _app() -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.callback(invoke_without_command=True)(serve)
    app.command(cls=RunCommand)(run)
    for command in (fit, diagnose, check, refine, study, compare, reproduce, lesson):
        app.command()(command)
    app.command("open")(open_in_app)
    app.command("list")(catalogue)
    return app


def main(arguments: list[str] | None = None) -> int:
    """Run a command, by default this process's. An error is one line, with exit status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Δ on a legacy Windows console
    say_once = cache(partial(print, f"pareto-explorer: {COMPILING}", file=sys.stderr))
    try:
        with when_compiling(say_once) if arguments is None else nullcontext():
            return _app()(arguments, prog_name="pareto-explorer", standalone_mode=False) or 0
    except InputError as error:
        message = str(error)
    except typer.TyperException as error:
        message = f"{error.format_message()} See pareto-explorer --help."
    print("pareto-explorer:", *message.split(), file=sys.stderr)
    return 2
