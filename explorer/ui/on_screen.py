"""What a lesson asks this run of a page to show, and what it has shown while it leads a class."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

_SLOT, _CUES = "on screen", "cues"


class Cues(NamedTuple):
    """The ids to mark in every picture, and what to hide as it would give an answer away."""

    marked: tuple[int, ...] = ()
    hidden: tuple[str, ...] = ()


def set_cues(wanted: Cues) -> None:
    st.session_state[_CUES] = wanted


def cues() -> Cues:
    return st.session_state.get(_CUES, Cues())


def gather(wanted: bool) -> None:
    st.session_state[_SLOT] = {} if wanted else None


def note(kind: str, make: Callable[[], Any]) -> None:
    if (gathered := st.session_state.get(_SLOT)) is not None:
        gathered.setdefault(kind, []).append(make())


def gathered() -> dict[str, list[Any]] | None:
    """By kind. Nothing more is gathered after this."""
    return st.session_state.pop(_SLOT, None)
