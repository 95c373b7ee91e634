"""The current run and generation: they follow the user across pages and stand in the address."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from explorer.errors import InputError
from explorer.execution.live_run import LiveRun, Subscription
from explorer.runs import query
from explorer.runs.library import Library, LibraryEntry
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec
from explorer.ui import on_screen
from explorer.ui.layout import show_error
from explorer.ui.server.services import handover, services, visitor
from explorer.ui.state import address
from explorer.ui.state.memo import forget_results_of, memoised
from explorer.ui.state.run_address import CODE_VERSION, address_of, spec_in


@dataclass
class _Current:
    """`generation` None means the latest. `saved` is the id of a run from the library."""

    subscription: Subscription | None = None
    generation: int | None = None
    saved: str | None = None
    unplayed: bool = False
    is_example: bool = False
    token: str = field(default_factory=lambda: secrets.token_hex(4))


def _current() -> _Current:
    return st.session_state.setdefault("current", _Current())


def live_run() -> LiveRun | None:
    subscription = _current().subscription
    return subscription.live if subscription else None


def token() -> str:
    """Changes when another run is opened, but not when this one is continued."""
    return _current().token


def live_run_or(**example: object) -> LiveRun:
    """The current run. If there is none, the example starts; it is given as in an address."""
    live = live_run() or _open_example(example)
    on_screen.note("runs", lambda: live.run)
    return _noted_if_growing(live)


def _noted_if_growing(live: LiveRun) -> LiveRun:
    """An exported lesson waits for these, and then draws the page again."""
    if live.growing:
        on_screen.note("growing", lambda: live)
    return live


def _open_example(example: dict[str, object]) -> LiveRun:
    # Whoever started the server with a rule has come to see that, but for the gas.
    own = [query.PYTHON + name for name in services().manager.own_algorithms]
    if own and example["algorithm"] == "age-moea-ii":
        open_run(spec_in(example | {"algorithm": own[0]}), _current().generation)
        st.rerun()  # so that its file is watched from the start
    live = open_run(spec_in(example), _current().generation)
    _current().is_example = True
    return live


def is_users_own() -> bool:
    """Whether there is a current run that was asked for, and is not just a page's example."""
    return live_run() is not None and not _current().is_example


def open_run(spec: RunSpec, generation: int | None = None, *, resume: bool = True) -> LiveRun:
    """Start or find a run, and make it the current one."""
    visitor().admit(spec)
    return _hold(services().manager.open(spec, visitor().id, resume=resume), generation)


def beside(slot: str, spec: RunSpec) -> LiveRun:
    """Start or find a further run, which goes on while this session holds it in that slot."""
    visitor().admit(spec)
    held = memoised(slot, spec.key, lambda: services().manager.open(spec, visitor().id))
    return _noted_if_growing(held.live)


def open_saved(card_id: str, generation: int | None = None) -> LiveRun:
    """Make a saved run the current one."""
    return _hold(Subscription(LiveRun(saved_run(card_id)), visitor().id), generation, card_id)


def _libraries() -> list[Library]:
    handed = handover()
    return [visitor().library, *([handed.runs] if handed else [])]


def saved_runs() -> list[LibraryEntry]:
    """The visitor's named runs, and those that were handed to the server."""
    return [card for library in _libraries() for card in library.cards()]


def saved_run(card_id: str) -> Run:
    if card_id in visitor().borrowed_runs:
        return visitor().borrowed_runs[card_id]
    holders = (each for each in _libraries()[1:] if card_id in [c.id for c in each.cards()])
    run = next(holders, visitor().library).open(card_id)
    run.algorithm = run.algorithm or services().manager.own_algorithms.behind(run.spec)
    return run


def saved_id() -> str | None:
    return _current().saved


def extend(until: int) -> None:
    """Take the current run on to generation `until`."""
    past, same = live_run(), token()
    if past is not None:
        visitor().admit(past.run.spec.until(until))
        _hold(services().manager.extend(past, until, visitor().id), len(past.run) or None)
        _current().unplayed, _current().token = True, same


def stop() -> bool:
    """False if the run goes on because others are watching it."""
    subscription = _current().subscription
    return subscription is None or services().manager.stop(subscription)


def _hold(subscription: Subscription, generation: int | None, saved: str | None = None) -> LiveRun:
    if before := _current().subscription:
        services().manager.release(before)
        if before.live is not subscription.live:
            forget_results_of(before.live, before.live.run)
    st.session_state["current"] = _Current(subscription, generation, saved, generation is None)
    visitor().remember(subscription.live.run.spec)
    write_address()
    return subscription.live


def generation() -> int:
    """The current generation, from 1, of those that the run has so far."""
    live, chosen = live_run(), _current().generation
    count = max(len(live.run), 1) if live else 1
    return count if chosen is None else min(chosen, count)


def chosen_generation() -> int | None:
    """The generation asked for, which the run may not have reached; None for the latest."""
    return _current().generation


def set_generation(number: int) -> None:
    _current().generation = number
    write_address()


def unplayed() -> bool:
    """Whether the run was just started or continued, so that an animation should play it."""
    return _current().unplayed


def mark_played() -> None:
    _current().unplayed = False


def keep_in_address() -> None:
    """A link to another page empties the address, so a reload just then would lose the run."""
    if live_run() and not st.query_params:
        address.forget()
        write_address()


def follow_address() -> None:
    """Open what a new address names; then make the address name what is open."""
    st.session_state["by address"] = _names_another_run()
    try:
        saved = address.incoming("saved")
        if saved and saved != saved_id():
            open_saved(saved, _generation_in_address())
        elif came_by_address():
            _open_by_address()
        elif address.incoming("generation") is not None:
            _current().generation = _generation_in_address()
    except InputError as error:
        show_error(f"This address names no run that can be opened. {error}")
    write_address()


def _open_by_address() -> None:
    spec = spec_in(st.query_params)
    version = address_of(spec).get(CODE_VERSION)
    if version and st.query_params.get(CODE_VERSION, version) != version:
        notice = "The rule's file has changed since this address was made. Its new code is run."
        st.toast(notice, icon=":material/edit:", duration="infinite")
    open_run(spec, _generation_in_address(), resume=False)


def came_by_address() -> bool:
    """Whether this very visit to the page named its run, as a link does."""
    return st.session_state.get("by address", False)


def _names_another_run() -> bool:
    if "algorithm" not in st.query_params and "problem" not in st.query_params:
        return False
    given = {name: st.query_params[name] for name in _names() if name in st.query_params}
    live = live_run()
    return live is None or given != address_of(live.run.spec)


def _names() -> list[str]:
    """The words that name a run, with those of each rule of the user's that has been open here."""
    own = st.session_state.setdefault("own words", set())
    if (live := live_run()) and (entry := live.run.algorithm) and entry.digest:
        own |= {query.parameter_word(p.name, live.run.spec.problem.name) for p in entry.parameters}
    return [*query.NAMES, CODE_VERSION, *sorted(own)]


def _generation_in_address() -> int | None:
    text = st.query_params.get("generation")
    if text is not None and not (text.isdecimal() and len(text) < 10 and int(text) > 0):
        raise InputError(f"generation must be a whole number from 1, not {text!r}.")
    return None if text is None else int(text)


def write_address() -> None:
    now = _current()
    if now.subscription is None:
        return
    values = {"saved": now.saved} if now.saved else address_of(now.subscription.live.run.spec)
    number = None if now.generation is None else str(now.generation)
    blank = dict.fromkeys((*_names(), "saved"))
    address.write({**blank, **values, "generation": number})
