"""The switches for the vectors and points that a user's rule returned."""

from collections.abc import Sequence

import streamlit as st

from explorer.ui.layout import escape_markdown
from explorer.ui.state import address


def choose_hidden_layers(names: Sequence[str]) -> tuple[str, ...]:
    """Those that are switched off, so that one which a growing run has yet to give is drawn."""
    if not names:
        return ()
    titles = {name: escape_markdown(name) for name in names}
    with st.sidebar:
        key = f"drawings.{','.join(names)}"
        shown = address.choices("The rule's own layers", titles, "drawings", names, key=key)
    return tuple(name for name in names if name not in shown)
