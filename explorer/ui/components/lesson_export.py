"""A lesson as one HTML file. The real pages draw its steps, without a server or a browser."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.testing.v1 import AppTest

from explorer.errors import InputError
from explorer.figures.animation.html_export import slides_as_html
from explorer.lessons.lesson import Lesson, RenderedStep
from explorer.ui import on_screen
from explorer.ui.components.lesson_guide import finished_run
from explorer.ui.layout import errors_shown
from explorer.ui.navigation import page
from explorer.ui.server.slides import whole_slide
from explorer.ui.state import address, current_run

_PATIENCE_SECONDS = 3600


def lesson_as_html(lesson: Lesson, on_step: Callable[[int], object] = id) -> str:
    """Never call it in a server, whose Streamlit it would take over."""
    steps = []
    for index in range(len(lesson.steps)):
        on_step(index)
        steps.append(_exported_step(lesson, index))
    return slides_as_html(lesson.title, steps)


def _exported_step(lesson: Lesson, index: int) -> dict[str, Any]:
    step = lesson.steps[index]
    reading = RenderedStep(step, finished_run)
    words = {key: reading.text(key) for key in ("look", "question", "task", "in_app")}
    is_explained = bool(step.question) or step.moves_on  # a task's needs a solution to speak of
    words["explanation"] = reading.text("explanation") if is_explained else ""
    if broken := reading.broken_claims():
        with reading.blaming("claims" if broken[0] in step.claims else "goal"):
            raise InputError(f"{broken[0]} does not hold.")
    cues = on_screen.Cues(reading.marked(), tuple(step.hide))
    with reading.blaming("address"):
        opening = _slide(step.page, reading.opening, cues)
    with reading.blaming("then"):
        is_changed = step.moves_on or (step.question and (step.mark or step.hide))
        closing = _slide(step.page, reading.closing, on_screen.Cues()) if is_changed else None
    asked = {"options": step.options, "answer": step.answer}
    return {"opening": opening, "closing": closing, "card": words | asked}


def _slide(page_name: str, query: Mapping[str, str], cues: on_screen.Cues) -> dict[str, Any]:
    screen = on_screen.Screen()
    session = AppTest.from_function(_script, default_timeout=_PATIENCE_SECONDS, args=(page_name,))
    session.session_state[on_screen.SLOT] = screen
    session.query_params.update({"set": "population", **query})  # as in choose_archive
    session.run()
    while growing := screen.all("growing"):
        for live in growing:
            live.wait()
        session.run()
    if session.exception:
        fault = session.exception[0]
        raise RuntimeError("\n".join([*fault.stack_trace, fault.value]))
    if error := screen.first("errors"):
        raise InputError(error)
    screen.cues = cues
    return whole_slide(screen)


def _script(page_name: str) -> None:
    """Streamlit runs the source of this function alone."""
    from explorer.ui.components.lesson_export import draw_page

    draw_page(page_name)


def draw_page(name: str) -> None:
    """What entry.py does for a page, without the class and the lesson's panel."""
    on_screen.screen().clear()
    chosen = st.navigation([page(name)], position="hidden")
    st.session_state["page"] = chosen.title
    address.receive()
    current_run.follow_address()
    with errors_shown():
        chosen.run()
