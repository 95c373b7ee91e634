"""The pages, as Streamlit wants them."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from explorer.filesystem import bundled
from explorer.page_names import PAGES


def page(name: str) -> StreamlitPage:
    """A page by its name in the address, for `st.switch_page` and `st.page_link`."""
    script = bundled("pages") / f"{name.replace('-', '_')}.py"
    return st.Page(script, title=dict(PAGES)[name], url_path=name, default=name == "run")
