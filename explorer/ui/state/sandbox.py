"""The session's Sandbox, which all pages share. It stands in the address, and can be undone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any

import streamlit as st

from explorer.analysis.sandbox.address import NAMES, OF_POINTS, from_query, to_query
from explorer.analysis.sandbox.edits import edited
from explorer.analysis.sandbox.state import Sandbox
from explorer.errors import InputError
from explorer.problems.spec import digest
from explorer.ui.layout import show_error
from explorer.ui.navigation import page
from explorer.ui.server.services import visitor
from explorer.ui.state import address

_LONGEST_AT, _MOST_KEPT, _MOST_UNDONE = 3000, 50, 100
_KEPT = "~"  # before the digest of points that an address is too short to hold
NOTHING: Mapping[str, str] = MappingProxyType({})


@dataclass
class Held:
    """
    Attributes:
        taken: the number of the browser's last edit.
        problem: why an edit was refused.
        shown_on: the page that shows the user's own points, and the run that was current then.
    """

    sandbox: Sandbox | None = None
    query: dict[str, str] = field(default_factory=dict)
    past: list[Sandbox] = field(default_factory=list)
    taken: int = 0
    problem: str = ""
    shown_on: tuple[object, str] | None = None


def held() -> Held:
    return st.session_state.setdefault("sandbox", Held())


def current(usual: Mapping[str, str] = NOTHING) -> Sandbox:
    """`usual` is the address of the points to start from, if nothing names any."""
    follow_address(usual)
    if (sandbox := held().sandbox) is None:
        sandbox = _hold(from_query(usual))
    return sandbox


def follow_address(usual: Mapping[str, str] = NOTHING) -> None:
    """Take in what a link, a lesson or Back has brought."""
    given = {name: st.query_params[name] for name in NAMES if name in st.query_params}
    if st.query_params.get("source") != "sandbox" or (held().sandbox and given == held().query):
        return
    if any(map(address.incoming, ["source", *given])):
        held().past.clear()
        _hold(_read(given if given.keys() & set(OF_POINTS) else {**usual, **given}))
        write_address()


def _read(given: Mapping[str, str]) -> Sandbox:
    """What does not fit is named and left out."""
    try:
        return _parsed(given)
    except InputError:
        accepted: dict[str, str] = {}
    for name, text in given.items():
        try:
            _parsed(accepted | {name: text})
            accepted[name] = text
        except InputError as error:
            show_error(f"{error} It is ignored.")
    return _parsed(accepted)


def _parsed(query: Mapping[str, str]) -> Sandbox:
    if not query.get("at", "").startswith(_KEPT):
        return from_query(query)
    if query["at"] not in _kept():
        raise InputError("This address names points that only their own visit to this server has.")
    return from_query(query, _kept()[query["at"]])


def _kept() -> dict[str, Sandbox]:
    return visitor().kept.setdefault("sandboxes", {})


def _hold(sandbox: Sandbox) -> Sandbox:
    query = to_query(sandbox)
    if sandbox.origin or len(query.get("at", "")) > _LONGEST_AT:
        query["at"] = _KEPT + digest(f"{query['at']} {query.get('titles')} {id(sandbox.origin)}")
        points = Sandbox.of(sandbox.F, sandbox.names, sandbox.objectives)
        _kept().pop(query["at"], None)
        _kept()[query["at"]] = replace(points, origin=sandbox.origin)
        for oldest in list(_kept())[:-_MOST_KEPT]:
            del _kept()[oldest]
    held().sandbox, held().query = sandbox, query
    return sandbox


def write_address(*, shown: bool = True) -> None:
    wanted = {name: held().query.get(name) if shown else None for name in NAMES}
    if wanted["keep"] == st.query_params.get(
        "keep"
    ):  # Distances has a slider that must see a link's
        del wanted["keep"]
    address.write(wanted)


def change(sandbox: Sandbox) -> None:
    """Choosing a point is no step to undo."""
    before = held().sandbox
    if before and to_query(replace(before, chosen=())) != to_query(replace(sandbox, chosen=())):
        held().past[:] = [*held().past, before][-_MOST_UNDONE:]
    held().problem = ""
    _hold(sandbox)
    address.write({name: held().query.get(name) for name in NAMES})


def take(edits: list[dict[str, Any]]) -> None:
    """From a callback. The browser sends an edit again until it hears that it was taken."""
    now = held()
    for edit in [edit for edit in edits if edit["number"] > now.taken]:
        now.taken = edit["number"]
        try:
            if edit["kind"] != "undo" and now.sandbox:
                change(edited(now.sandbox, edit))
            elif now.past:
                change(_hold(now.past.pop()))
        except InputError as error:
            now.problem = str(error)


def open_on(page_name: str, sandbox: Sandbox, view: str = "move") -> None:
    change(sandbox)
    address.forget()
    st.switch_page(page(page_name), query_params={"source": "sandbox", "view": view} | held().query)
