"""What this run of a page has shown, gathered only while it leads a class."""

from collections.abc import Callable
from typing import Any

import streamlit as st

_SLOT = "on screen"


def gather(wanted: bool) -> None:
    st.session_state[_SLOT] = {} if wanted else None


def note(kind: str, make: Callable[[], Any]) -> None:
    if (gathered := st.session_state.get(_SLOT)) is not None:
        gathered.setdefault(kind, []).append(make())


def gathered() -> dict[str, list[Any]] | None:
    """By kind. Nothing more is gathered after this."""
    return st.session_state.pop(_SLOT, None)
