"""`pareto-explorer` without a command: serve the app."""

import gc
import sys
from importlib import metadata
from pathlib import Path
from typing import Annotated

import typer

from explorer.errors import InputError

DEFAULT_PORT = 8501

Port = Annotated[int, typer.Option(min=1, max=65535, help="The port.")]
Browser = Annotated[bool, typer.Option(help="Open the app in a browser.")]


def _print_version(asked: bool) -> None:
    if asked:
        print("pareto-explorer", metadata.version("pareto-explorer"))
        raise typer.Exit


def _codes(class_file: Path, new: bool) -> tuple[str, str]:
    """The join code and the host's."""
    from explorer.ui.server.class_file import read_class
    from explorer.ui.server.settings import new_code

    try:
        if not new and (stored := read_class(class_file)):
            print("The last class goes on, with the same links. --new-codes makes new ones.")
            return stored.codes
    except InputError as error:
        print(f"{error} The links are new, so the class must scan again.", file=sys.stderr)
    return new_code(10), new_code(24)


def serve(
    context: typer.Context,
    port: Port = DEFAULT_PORT,
    host: Annotated[
        str, typer.Option(help="The address to listen on. Any but loopback implies --share.")
    ] = "127.0.0.1",
    browser: Browser = True,
    share: Annotated[
        bool, typer.Option("--share", help="Ask for an access code, and keep visitors apart.")
    ] = False,
    problem: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:NAME", help="Offer a pymoo Problem; may be repeated."),
    ] = None,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:NAME", help="Offer your rule or algorithm; may be repeated."),
    ] = None,
    public_url: Annotated[
        str, typer.Option(metavar="URL", help="Behind a proxy: the address that browsers use.")
    ] = "",
    workers: Annotated[
        int | None, typer.Option(min=1, max=64, help="Worker processes; cores + 1 by default.")
    ] = None,
    new_codes: Annotated[
        bool,
        typer.Option("--new-codes", help="When sharing: end the last class and its links."),
    ] = False,
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Run a multi-objective algorithm live and see what it normally hides.

    Without a command, this serves the app.
    """
    if context.invoked_subcommand:
        return
    from explorer.ui.server.class_file import class_path
    from explorer.ui.server.settings import ServerSettings, is_loopback, usual_workers
    from explorer.ui.server.workers import prepare_first_worker, server_pool

    shared, class_file = share or not is_loopback(host), class_path(port)
    settings = ServerSettings(
        *(_codes(class_file, new_codes) if shared else ("", "")),
        tuple(problem or ()),
        workers or usual_workers(),
        python_algorithms=tuple(algorithm or ()),
        public_url=public_url,
        class_file=str(class_file) if shared else "",
    )
    prepare_first_worker(settings)
    gc.disable()  # until the server is up: importing makes no garbage, but sets off collections
    try:
        from explorer.ui.server import app

        app.serve(host, port, settings, browser=browser)
    finally:
        gc.enable()
        server_pool(settings.workers, settings.shared).close()
        server_pool.cache_clear()
