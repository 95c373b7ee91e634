"""Serving the app."""

import asyncio
import ctypes
import platform
import re
import socket
import tomllib
import webbrowser
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil
import streamlit as st
from starlette.middleware import Middleware
from streamlit.components.v2.component_manager import BidiComponentManager

from explorer.errors import InputError
from explorer.filesystem import bundled
from explorer.ui.layout import show_error
from explorer.ui.server.addresses import AddressMiddleware
from explorer.ui.server.late_reruns import LateRerunMiddleware
from explorer.ui.server.loading import HoldSessions, Loading
from explorer.ui.server.opening import OpeningMiddleware
from explorer.ui.server.pacing import pace_thread_switches
from explorer.ui.server.settings import ServerSettings

_SWEEP_SECONDS = 30
_EVERY_ADDRESS = "0.0.0.0", "::"
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h


def serve(host: str, port: int, settings: ServerSettings, *, browser: bool, page: str = "") -> None:
    """Serve until Ctrl-C. `page` is where in the app the owner's link leads."""
    _check_address(host, port)
    _check_public_url(settings.public_url)
    _return_freed_memory()
    _skip_component_search()
    pace_thread_switches()
    own_link, join_link, invitation = _links(host, port, settings, page)
    replace(settings, join_link=join_link).publish()
    if settings.python_problems or settings.python_algorithms:
        _load_own_code()
    loading = Loading()
    middleware = [
        Middleware(AddressMiddleware, settings=settings),
        *(_guards() if settings.shared else ()),
        Middleware(OpeningMiddleware, settings=settings),
        Middleware(HoldSessions, loading=loading),
        Middleware(LateRerunMiddleware),
    ]

    @asynccontextmanager
    async def lifespan(app: st.App) -> AsyncIterator[None]:
        loading.start()
        sweeper = asyncio.create_task(_keep_sweeping(loading))
        print(invitation, flush=True)
        if browser:
            asyncio.get_running_loop().run_in_executor(None, webbrowser.open, own_link)
        yield
        sweeper.cancel()
        await asyncio.to_thread(loading.close)

    app = st.App(
        Path(__file__).parent.with_name("entry.py"),
        routes=[loading.route()],
        middleware=middleware,
        lifespan=lifespan,
        on_script_error=_apologise,
    )
    options = tomllib.loads((bundled("assets") / "streamlit.toml").read_text(encoding="utf-8"))
    place: dict[str, Any] = {"server.address": host, "server.port": port}
    if settings.public_url:
        place["server.corsAllowedOrigins"] = [settings.public_url]
    guests = {"server.maxUploadSize": 100} if settings.shared else {}
    try:
        with suppress(KeyboardInterrupt):
            app.run(config=dict(_dotted(options)) | place | guests)
    finally:  # after a second Ctrl-C the lifespan does not reach its end
        loading.close()


def _load_own_code() -> None:
    """At once, so that a fault in it ends the command before a browser opens."""
    from explorer.ui.server.services import services

    services()


def _guards() -> list[Middleware]:
    """A shared server's. They need the core at once."""
    from explorer.ui.server.auth import AuthMiddleware
    from explorer.ui.server.services import services
    from explorer.ui.server.upload_quota import UploadQuotaMiddleware

    authenticator, visitors = services().authenticator, services().visitors
    auth = Middleware(AuthMiddleware, authenticator=authenticator, on_visit=visitors.seen)
    quota = Middleware(UploadQuotaMiddleware, authenticator=authenticator)
    return [auth, quota]


def _return_freed_memory() -> None:
    """glibc spreads threads over many heaps, and each keeps what its sessions have freed. It also
    learns to put ever larger arrays there, unless it is told which get pages of their own."""
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_ARENA_MAX, 1)
        mallopt(_M_MMAP_THRESHOLD, 2**20)
        mallopt(_M_TRIM_THRESHOLD, 2**24)


def _skip_component_search() -> None:
    """Streamlit would read every installed package's metadata. Ours is its only component."""
    BidiComponentManager.discover_and_register_components = lambda self: None  # type: ignore[method-assign,assignment,misc]


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host} port {port}: {error.strerror}. "
            "Choose another --port or --host."
        ) from error


def _check_public_url(url: str) -> None:
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?(/[^?#\s]*)?", url):
        raise InputError(f"--public-url must be like https://hub.example.org/app/, not {url!r}.")


def _links(host: str, port: int, settings: ServerSettings, page: str = "") -> tuple[str, str, str]:
    """The host's own link, any link for guests, and the lines that announce the server."""

    def address(name: str) -> str:
        if settings.public_url:
            return settings.public_url.rstrip("/") + "/"
        return f"http://{f'[{name}]' if ':' in name else name}:{port}/"

    everywhere = host in _EVERY_ADDRESS
    own = address("localhost" if everywhere else host)
    if not settings.shared:
        own += page
        return own, "", f"Pareto Explorer is at {own} (Ctrl-C stops it)"
    own += f"?code={settings.host_code}"
    join = f"{address(_network_name() if everywhere else host)}?code={settings.join_code}"
    return (
        own,
        join,
        f"Join link, to share:   {join}\nYour own link, secret: {own}\nCtrl-C stops the server.",
    )


def _network_name() -> str:
    """An address of this machine that others can reach, or else its name. It sends no packet."""
    interfaces = psutil.net_if_addrs()
    working = [name for name, status in psutil.net_if_stats().items() if status.isup]
    for entry in (entry for name in working for entry in interfaces.get(name, [])):
        if entry.family == socket.AF_INET and not entry.address.startswith(("127.", "169.254.")):
            return entry.address
    return socket.gethostname()


async def _keep_sweeping(loading: Loading) -> None:
    shared = await loading.services()
    while True:
        await asyncio.sleep(min(_SWEEP_SECONDS, 60 * shared.settings.visit_minutes))
        await asyncio.to_thread(shared.visitors.sweep)


def _apologise(error: Exception) -> bool:
    if isinstance(error, InputError):  # raised in a callback or a fragment
        show_error(error)
    else:
        st.error(
            f"Pareto Explorer ran into a fault of its own ({type(error).__name__}). Your run is "
            "safe. The details are in the terminal that started the server."
        )
    return True


def _dotted(options: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in options.items():
        if isinstance(value, dict):
            yield from _dotted(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value
