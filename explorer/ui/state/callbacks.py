"""Callbacks of widgets that may be gone by the time they are called."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def with_value(key: str, take: Callable[[Any], object]) -> Callable[[], None]:
    """A callback that hands `take` the value of the widget with this key.

    While the page changes, Streamlit may call back for a widget whose value it has dropped.
    """

    def callback() -> None:
        if (value := st.session_state.get(key)) is not None:
            take(value)

    return callback
