"""`pareto-explorer lesson`: a lesson as one HTML file."""

import logging
import sys
from pathlib import Path
from typing import Annotated

import typer

from explorer.errors import InputError
from explorer.phrases import printable

_NO_SERVER_WARNING = "streamlit.runtime.scriptrunner_utils.script_run_context"


def lesson(
    name: Annotated[
        str, typer.Argument(metavar="NAME_OR_FILE", help="Such as 1-dominance, or a TOML file.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="By default the lesson's name.")
    ] = None,
) -> None:
    """Export a lesson as one HTML file that needs no Python and no network."""
    from explorer.filesystem import atomic_write
    from explorer.lessons.lesson import lesson_file, read_lesson

    is_file = name.lower().endswith(".toml") or Path(name).is_file()
    chosen = read_lesson(Path(name) if is_file else lesson_file(name))
    out = out or Path(f"{chosen.name}.html")
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out must end in .html, unlike {out.name}.")

    from explorer.ui.components.lesson_export import lesson_as_html
    from explorer.ui.server.services import own_services

    def announce(index: int) -> None:
        print(printable(chosen.heading(index)), file=sys.stderr, flush=True)

    logging.getLogger(_NO_SERVER_WARNING).disabled = True
    with atomic_write(out) as file, own_services():
        size = file.write(lesson_as_html(chosen, announce).encode())
    print(printable(f"Wrote {out} ({size / 1e6:.1f} MB)."))
