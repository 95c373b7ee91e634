"""The host's side of a class: the join link, leading, and the tally."""

from dataclasses import replace

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from explorer.ui import on_screen
from explorer.ui.navigation import page
from explorer.ui.server.lecture import Question
from explorer.ui.server.services import services, visitor
from explorer.ui.server.slides import slide_at_rest
from explorer.ui.server.visitors import Loan
from explorer.ui.state import current_run, picking
from explorer.ui.state.callbacks import with_value

_HAS_LED = "has led"


def _tab() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def is_leading() -> bool:
    """Whether this very tab leads."""
    return services().lecture.is_led and services().leader.tab == _tab()


def _lead(leading: bool) -> None:
    """A tab that takes over from another keeps the tallies."""
    if leading != services().lecture.is_led and (leading or is_leading()):
        services().lecture.lead(leading)
    if leading:
        services().leader.tab, st.session_state[_HAS_LED] = _tab(), True


def _succeed_absent_leader(page_name: str) -> None:
    """A reload makes a new session, which goes on leading. So does a tab that has led before.

    After a restart all tabs are new, and the one at the lecture's address is the one that led.
    A new tab without an address is taken there.
    """
    lecture, leader, query = services().lecture, services().leader, st.query_params.to_dict()
    is_new, slide = _HAS_LED not in st.session_state, lecture.slide
    has_led = st.session_state.setdefault(_HAS_LED, False)
    if not lecture.is_led or leader.is_present or not (is_new or has_led):
        return
    is_blank = is_new and page_name == "run" and not query
    is_there = page_name == slide.page and query.items() <= slide.query.items()
    if leader.tab or is_blank or is_there:
        _lead(True)
    if is_blank:
        st.switch_page(page(slide.page), query_params=slide.query)


def class_controls(page_name: str) -> None:
    """In the sidebar, for the host of a shared server."""
    if not (services().settings.shared and visitor().is_host):
        return
    _succeed_absent_leader(page_name)
    st.session_state["leading"] = is_leading()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle(
            "Lead",
            key="leading",
            on_change=with_value("leading", _lead),
            help="Guests who follow see this tab's pictures and questions. They can break away "
            "to explore the run or the front on screen, even if it is your own.",
        )
        if st.button("Join link", icon=":material/qr_code_2:"):
            _show_join_link()
    if services().lecture.is_led and not is_leading():
        st.caption("The class follows another tab of yours. **Lead** brings it here.")


@st.dialog("Join the class", width="medium")
def _show_join_link() -> None:
    import segno

    link = services().settings.join_link
    with st.container(horizontal_alignment="center"):
        st.image(segno.make(link, error="m").png_data_uri(scale=12, light="white"), width=440)
    st.code(link, None, wrap_lines=True)


def show_to_followers(name: str, title: str) -> None:
    """Once the page has run."""
    if not is_leading():
        return
    screen, query = on_screen.screen(), st.query_params.to_dict()
    if (run := screen.first("runs")) is not None:  # the address leaves out the latest
        query.setdefault("generation", str(current_run.generation()))
    slide = replace(slide_at_rest(screen), title=title, page=name, query=query)
    uses_front = "upload" in (
        *query,
        *query.values(),
    )  # each control's word for the visitor's front
    services().loan = Loan(visitor().front if uses_front else None, run, picking.picks())
    services().lecture.show(slide)


@st.fragment(run_every=1.0)
def live_tally(question: Question) -> None:
    counts = services().lecture.tally(question)
    with st.container(key="tally", gap=None):
        for option, count in zip(question.options, counts, strict=True):
            st.progress(count / max(sum(counts), 1), f"{option}: **{count}**")
