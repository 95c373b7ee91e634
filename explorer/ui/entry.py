"""The script that Streamlit runs for every page. It must not lie beside a folder named `pages`."""

from functools import cache

import streamlit as st

from explorer.compiling import COMPILING, when_compiling
from explorer.filesystem import bundled
from explorer.page_names import PAGES
from explorer.ui import on_screen
from explorer.ui.components import classroom, following
from explorer.ui.components.code_changes import code_changes
from explorer.ui.components.lesson_guide import lesson_guide
from explorer.ui.layout import errors_shown
from explorer.ui.navigation import page
from explorer.ui.server.pacing import pace_thread_switches
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import forget_all

pace_thread_switches()
screen = on_screen.screen()
screen.clear()
services().screens[visitor().id, screen.token] = screen
assets = bundled("assets")
st.set_page_config("Pareto Explorer", str(assets / "logo.svg"), "wide", "auto")
st.logo(str(assets / "wordmark.svg"), icon_image=str(assets / "logo.svg"), size="large")
current_run.keep_in_address()  # first, as `navigation` tells the browser its new address
chosen = st.navigation([page(name) for name, _ in PAGES], position="top")
if st.session_state.get("page") != chosen.title:
    address.forget()
    if not visitor().is_host:  # a guest holds only what one page needs
        forget_all()
    st.session_state["page"] = chosen.title  # last, since a click can break off the lines above
address.receive()

with st.container(key="presentation"):
    hint = "Larger text and markers, for a projector."
    large = st.toggle("Large", key="presenting", help=hint, persist_state="session")
styles = ["app.css", *["large.css"] * large]
st.html(f"<style>{''.join((assets / name).read_text(encoding='utf-8') for name in styles)}</style>")

page_name = chosen.url_path or "run"
if following.follows(page_name):
    following.follow()
    st.stop()

# These containers are always there, so that a message does not make the page below mount anew.
with st.sidebar.container():
    classroom.class_controls(page_name)
following.offer_to_follow(st.sidebar.container(), st.container())
following.watch_the_lecture()
places, check_task = (st.sidebar.container(), st.container()), None
with places[0], errors_shown():
    check_task = lesson_guide(phone_place=places[1])
with st.container(), errors_shown():
    current_run.follow_address()
with st.container(), errors_shown():
    code_changes()
with errors_shown(), when_compiling(cache(lambda: st.toast(COMPILING))):
    chosen.run()
if check_task:
    check_task()
screen.is_whole.set()
classroom.show_to_followers(page_name, chosen.title)
