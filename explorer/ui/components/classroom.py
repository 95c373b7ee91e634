"""A shared server's class: the join link, leading, the tally, and following."""

import streamlit as st

from explorer.ui import on_screen
from explorer.ui.components.scene import fill, mount
from explorer.ui.navigation import page
from explorer.ui.server.lecture import Question, Slide
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address

_MOST_PICTURES = 3


def is_leading() -> bool:
    return visitor().is_host and services().lecture.is_led


def class_controls() -> None:
    """In the sidebar, for the host of a shared server."""
    lecture = services().lecture
    if not (services().settings.shared and visitor().is_host):
        return
    st.session_state["leading"] = lecture.is_led
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle(
            "Lead",
            key="leading",
            on_change=lambda: lecture.lead(st.session_state["leading"]),
            help="Guests who follow see your pictures and questions, your own fronts included.",
        )
        if st.button("Join link", icon=":material/qr_code_2:"):
            _show_join_link()


@st.dialog("Join the class", width="medium")
def _show_join_link() -> None:
    import segno

    link = services().settings.join_link
    with st.container(horizontal_alignment="center"):
        st.image(segno.make(link, error="m").png_data_uri(scale=12, light="white"), width=440)
    st.code(link, None, wrap_lines=True)


def show_to_followers(name: str, title: str) -> None:
    """Once the page has run."""
    if (shown := on_screen.gathered()) is not None:
        pictures, question = shown.get("pictures", []), shown.get("questions", [None])[0]
        findings = shown.get("findings", []) or ["Break away to see this page."] * (not pictures)
        query = st.query_params.to_dict()
        services().lecture.show(
            Slide(title, name, query, findings, pictures[:_MOST_PICTURES], question)
        )


@st.fragment(run_every=1.0)
def live_tally(question: Question) -> None:
    counts = services().lecture.tally(question)
    with st.container(key="tally", gap=None):
        for option, count in zip(question.options, counts, strict=True):
            st.progress(count / max(sum(counts), 1), f"{option}: **{count}**")


def follows() -> bool:
    """Whether this is a guest who follows. One who arrives during a lecture does, unless the
    address asks for something else."""
    if visitor().is_host:
        return False
    asked = "follow" in st.query_params or (services().lecture.is_led and not st.query_params)
    return st.session_state.setdefault("following", asked)


def offer_to_follow() -> None:
    if not visitor().is_host:
        st.button(
            "Follow the lecturer",
            icon=":material/cast_for_education:",
            on_click=st.session_state.update,
            kwargs={"following": True},
            width="stretch",
        )


def follow() -> None:
    """In place of the page."""
    st.query_params.from_dict({"follow": "1"})
    st.session_state.pop("lesson", None)
    with st.container(key="following", horizontal=True, vertical_alignment="center"):
        st.markdown(":material/cast_for_education: You are following the lecturer.")
        leaves = st.button("Break away")
    if leaves:
        slide, st.session_state["following"] = services().lecture.slide, False
        address.reset_page(slide.title)
        st.switch_page(page(slide.page), query_params=slide.query)
    mount("lecture", {"height": fill(8.5)}, id, script="follower.js")
