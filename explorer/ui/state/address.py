"""Controls whose values stand in the address, so that a link or a lesson can set them."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from explorer.ui.layout import show_error

_NONE = "none"
T = TypeVar("T")
Views = dict[str, tuple[str, Callable[..., None]]]
"""For each word in the address, a view's title and the function that shows it."""
Number = TypeVar("Number", int, float)


def receive() -> None:
    """Take in the browser's address, before any control reads it."""
    if _is_back_or_forward():
        forget()
        st.session_state["returned"] = True
    given, recent = st.query_params.to_dict(), _recent()
    recent[:] = recent[recent.index(given) :] if given in recent else [given]
    # Sent even if it is the same, as a write of the script before may have overtaken the request.
    st.query_params.from_dict(recent[-1])


def incoming(name: str) -> str | None:
    """The address's value for `name`, unless it is just what this session wrote there."""
    value = st.query_params.get(name)
    return None if value == _written().get(name) else value


def taken_back(name: str) -> bool:
    """Whether Back or Forward has led to an address without `name`, which asks for its default."""
    is_absent = name not in st.query_params and name not in _written()
    return is_absent and st.session_state.get("returned", False)


def write(values: Mapping[str, str | None]) -> None:
    """Put values into the address; None takes one out."""
    _written().update(values)
    now, recent = st.query_params.to_dict(), _recent()
    if now in recent and not _is_back_or_forward():  # a callback runs before `receive`
        now = recent[-1]
    wanted = {name: value for name, value in (now | dict(values)).items() if value is not None}
    if wanted != now:
        recent.append(wanted)
        st.query_params.from_dict(wanted)


def forget() -> None:
    """Treat the next address as new, whatever it says."""
    st.session_state.update({"address": {}, "recent addresses": [], "returned": False})


def _written() -> dict[str, str | None]:
    return st.session_state.setdefault("address", {})


def _recent() -> list[dict[str, str]]:
    """The address that the browser last sent, and those written since.

    A quick second click still carries an earlier one of them, which must not undo the first click.
    """
    return st.session_state.setdefault("recent addresses", [])


def _is_back_or_forward() -> bool:
    context = get_script_run_ctx()
    return context is not None and context.is_history_navigation


def reject(name: str, text: str) -> None:
    show_error(f"The address has {name}={text}, which does not fit here. It is ignored.")


def _prepare(
    name: str, key: str, default: T, parse: Callable[[str], T], as_text: Callable[[T], str] = str
) -> None:
    """Give a widget its value: the address's, else the one it had, else the default."""
    text = incoming(name)
    if text is not None:
        try:
            st.session_state[key] = parse(text)
        except ValueError:
            reject(name, text)
    elif taken_back(name):
        st.session_state[key] = default
    elif name not in _written() and key in st.session_state:
        # On another page the same key is another widget, which would start empty.
        st.session_state[key] = st.session_state[key]
    try:
        parse(as_text(st.session_state[key]))
    except (KeyError, ValueError):
        st.session_state[key] = default


def _follow_default(key: str, default: object) -> None:
    """A control that was left at its default follows when the default changes."""
    if st.session_state.get(key) == st.session_state.get(f"{key}.default", default) != default:
        del st.session_state[key]
    st.session_state[f"{key}.default"] = default


def choice(
    label: str,
    options: Mapping[str, str],
    name: str,
    *,
    kind: Literal["tabs", "radio", "menu"] = "radio",
    default: str | None = None,
    **settings: Any,
) -> str:
    """One of `options`, which maps the word in the address to the words on the screen."""
    values, key = list(options), _key(name)
    default = values[0] if default is None else default
    _follow_default(key, default)
    _prepare(name, key, default, lambda text: values[values.index(text)])
    settings |= {"format_func": options.__getitem__, "key": key, "persist_state": "session"}
    if kind == "tabs":
        settings |= {"required": True, "label_visibility": "collapsed"}
    widgets: dict[str, Any] = {
        "tabs": st.segmented_control,
        "radio": st.radio,
        "menu": st.selectbox,
    }
    value = widgets[kind](label, values, **settings)
    write({name: None if value == default else value})
    return value


def choices(
    label: str,
    options: Mapping[str, str],
    name: str,
    default: Sequence[str],
    *,
    kind: Literal["pills", "menu"] = "pills",
    key: str | None = None,
    **settings: Any,
) -> list[str]:
    """Any of `options`, between commas in the address. With a `key`, pages share the value."""
    values, key = list(options), key or _key(name)

    def parse(text: str) -> list[str]:
        chosen = [] if text == _NONE else list(dict.fromkeys(text.split(",")))
        if not set(chosen) <= set(values) or len(chosen) > settings.get("max_selections", 10**9):
            raise ValueError(text)
        return chosen

    def as_text(chosen: Sequence[str]) -> str:
        return ",".join(chosen) or _NONE

    _prepare(name, key, list(default), parse, as_text)
    settings |= {"format_func": options.__getitem__, "key": key, "persist_state": "session"}
    if kind == "pills":
        chosen = st.pills(label, values, selection_mode="multi", **settings)
    else:
        chosen = st.multiselect(label, values, **settings)
    write({name: None if chosen == list(default) else as_text(chosen)})
    return chosen


def view(views: Mapping[str, tuple[str, T]], default: str | None = None) -> T:
    """A page's main tabs. `views` maps the word in the address to a title and what to return."""
    titles = {word: title for word, (title, _) in views.items()}
    word = choice("View", titles, "view", kind="tabs", default=default)
    st.session_state["views"] = st.session_state.get("views", (None, None))[1], _key(word)
    return views[word][1]


def chosen(name: str) -> object:
    """What one of this page's controls is about to be, before it is drawn. None for its default."""
    return incoming(name) or (None if taken_back(name) else st.session_state.get(_key(name)))


def view_was_just_opened() -> bool:
    before, now = st.session_state["views"]
    return before != now


def set_choice(name: str, value: str | float) -> None:
    """Move one of this page's controls, from a callback."""
    st.session_state[_key(name)] = value


def reset_page(title: str) -> None:
    """Put a page's controls back to their defaults, so that the next address alone sets them."""
    for key in list(st.session_state):
        if str(key).startswith(f"{title}."):
            del st.session_state[key]
    forget()


def slider(
    label: str, name: str, low: Number, high: Number, default: Number, **settings: Any
) -> Number:
    def parse(text: str) -> Number:
        value = type(low)(text)
        if not low <= value <= high:
            raise ValueError(text)
        return value

    _follow_default(_key(name), default)
    _prepare(name, _key(name), default, parse)
    value = st.slider(label, low, high, key=_key(name), persist_state="session", **settings)
    write({name: None if value == default else f"{value:g}"})
    return value


def number(label: str, name: str, default: float, **settings: Any) -> float:
    """Any finite number. It starts anew when its default changes."""

    def parse(text: str) -> float:
        if not math.isfinite(value := float(text)):
            raise ValueError(text)
        return value

    key = _key(f"{name}.{default!r}")
    _prepare(name, key, default, parse)
    value = st.number_input(label, key=key, persist_state="session", **settings)
    write({name: None if value == default else repr(value)})
    return value


def toggle(label: str, name: str, *, default: bool = False, **settings: Any) -> bool:
    words = ["0", "1", "False", "True"]
    _prepare(name, _key(name), default, lambda text: bool(words.index(text) % 2))
    value = st.toggle(label, key=_key(name), persist_state="session", **settings)
    write({name: None if value == default else str(int(value))})
    return value


def _key(name: str) -> str:
    """Each page remembers its own values, though pages share names such as `view`."""
    return f"{st.session_state.get('page', '')}.{name}"
