"""A guest's side of a class: hearing of the lecture, following it, and breaking away."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.ui.components.lesson_guide import take_up_step
from explorer.ui.components.scene import fill, mount, watch
from explorer.ui.layout import errors_shown
from explorer.ui.navigation import page
from explorer.ui.server.lecture_routes import LEADING, who_leads
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address, current_run, picking
from explorer.ui.state.memo import forget_all

_OWN_PAGES = "data", "compare"


def follows(page_name: str) -> bool:
    """Whether this is a guest who follows.

    One who came without an address does so as soon as there is a lecture, unless they have begun
    something of their own by then.
    """
    if visitor().is_host:
        return False
    state = st.session_state
    is_waiting = state.get("waiting", not st.query_params) and not current_run.is_users_own()
    if is_waiting and services().lecture.is_led and (page_name == "run" or "waiting" not in state):
        state["following"] = True
    following = state.setdefault("following", "follow" in st.query_params)
    state["waiting"] = is_waiting and page_name == "run" and not following
    return following


def watch_the_lecture() -> None:
    """Run the page again when a lecture begins or ends, or another of the host's tabs leads it."""
    if services().settings.shared:
        watch("leading", {LEADING: who_leads(visitor().id)})


def offer_to_follow(sidebar: DeltaGenerator, top: DeltaGenerator) -> None:
    """Above the page during a lecture, since a phone hides its sidebar."""
    if not visitor().is_host:
        is_led = services().lecture.is_led
        (top if is_led else sidebar).button(
            "Follow the lecturer",
            "follow-now" if is_led else "follow",
            icon=":material/cast_for_education:",
            type="primary" if is_led else "secondary",
            on_click=st.session_state.update,
            kwargs={"following": True},
            width="content" if is_led else "stretch",
        )


def follow() -> None:
    """In place of the page."""
    st.query_params.from_dict({"follow": "1"})
    st.session_state.pop("lesson", None)
    with st.container(key="following", horizontal=True, vertical_alignment="center"):
        st.markdown(":material/cast_for_education: You are following the lecturer.")
        leaves = st.button("Break away")
    with st.container(), errors_shown():
        if leaves:
            _break_away()
    mount("lecture", {"height": fill(8.5)}, id, script="follower.js")


def _break_away() -> None:
    """Go to the lecturer's page, just as it is."""
    slide, loan = services().lecture.slide, services().loan
    if "lesson" in slide.query:
        take_up_step(slide.query)
    st.session_state["following"] = False
    if slide.page in _OWN_PAGES:
        st.toast("This page shows your own files, not the lecturer's.", duration="long")
    elif loan.front is not None and visitor().front not in (None, loan.front):
        st.toast("This is the lecturer's front. Yours is on the Data page.", duration="long")
    visitor().borrow(loan, slide.query.get("saved"))
    forget_all()
    picking.set_picks(loan.picks)
    address.reset_page(slide.title)
    st.switch_page(page(slide.page), query_params=slide.query)
