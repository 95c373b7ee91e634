"""What a lesson asks a page to show, and what the page has shown, for followers and exports."""

import secrets
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

SLOT = "on screen"


class Cues(NamedTuple):
    """The ids to mark in every picture, and what to hide as it would give an answer away."""

    marked: tuple[int, ...] = ()
    hidden: tuple[str, ...] = ()


class Screen:
    """The notes of a session's latest run of a page. `is_whole` is set once that has ended."""

    def __init__(self) -> None:
        self.token, self.is_whole, self.cues = secrets.token_urlsafe(12), threading.Event(), Cues()
        self._notes: dict[str, list[Callable[[], Any]]] = {}
        self.names: Mapping[int, str] = {}

    def clear(self) -> None:
        self.is_whole.clear()
        self._notes, self.cues, self.names = {}, Cues(), {}

    def add(self, kind: str, make: Callable[[], Any]) -> None:
        if not self.is_whole.is_set():  # else only a fragment is running
            self._notes.setdefault(kind, []).append(make)

    def all(self, kind: str) -> list[Any]:
        return [make() for make in self._notes.get(kind, [])]

    def first(self, kind: str) -> Any:
        return next(iter(self.all(kind)), None)


def screen() -> Screen:
    if SLOT not in st.session_state:
        st.session_state[SLOT] = Screen()
    return st.session_state[SLOT]


def set_cues(wanted: Cues) -> None:
    screen().cues = wanted


def cues() -> Cues:
    return screen().cues


def set_names(wanted: Mapping[int, str]) -> None:
    """From here on, pictures and sentences call the points with these ids by these names."""
    screen().names = wanted


def names() -> Mapping[int, str]:
    return screen().names


def note(kind: str, make: Callable[[], Any]) -> None:
    """`make` is called only if the note is needed, perhaps later and outside the session."""
    screen().add(kind, make)
