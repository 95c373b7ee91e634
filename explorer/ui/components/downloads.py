"""Download buttons. A file is made only when its button is pressed."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st


def download(
    label: str, make: Callable[[], bytes | str], stem: str, suffix: str, **more: Any
) -> None:
    """`stem` may be a user's text: only its letters and digits reach the file's name."""
    name = "-".join(re.findall(r"[^\W_]+", stem.lower()))[:60] or "pareto-explorer"
    st.download_button(
        label, make, name + suffix, on_click="ignore", icon=":material/download:", **more
    )
