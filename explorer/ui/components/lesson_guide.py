"""A lesson's panel, which stays beside the real pages that its steps open, or under them."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.errors import InputError, unknown
from explorer.lessons.lesson import Lesson, LessonStep, RenderedStep, lesson_files, read_lesson
from explorer.page_names import PAGES
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec
from explorer.ui import on_screen
from explorer.ui.components.classroom import is_leading, live_tally
from explorer.ui.components.scene import is_phone, mount_unseen
from explorer.ui.navigation import page
from explorer.ui.server.lecture import Question
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address
from explorer.ui.state.memo import forget_all
from explorer.ui.state.picking import set_picks


@dataclass
class _Progress:
    """`prediction` is None until the answer is shown. It is empty if the class has predicted.

    `showing` changes whenever the page is put into the step's state.
    """

    lesson: Lesson
    index: int
    reading: RenderedStep
    prediction: str | None = None
    showing: str = field(default_factory=secrets.token_hex)

    @property
    def key(self) -> str:
        return f"{self.lesson.name}/{self.index}"

    @property
    def question(self) -> Question:
        """As followers see it."""
        reading, step = self.reading, self.reading.step
        title = f"{self.lesson.title} · {self.index + 1} of {len(self.lesson.steps)}"
        asked = f"**{reading.before(step.question)}**"
        if self.prediction is None:
            return Question(self.key, title, f"{reading.before(step.look)} {asked}", step.options)
        explanation = reading.after(step.explanation)
        return Question(self.key, title, asked, step.options, step.answer, explanation)


@st.cache_resource(max_entries=6, show_spinner=False, hash_funcs={LessonStep: repr})
def _rendered(step: LessonStep) -> RenderedStep:
    """A class goes through the same steps, so their numbers are computed once for all."""
    return RenderedStep(step, _finished_run)


def _finished_run(spec: RunSpec) -> Run:
    visitor().admit(spec)
    subscription = services().manager.open(spec, visitor().id)
    subscription.live.wait()
    if not subscription.live.complete:
        raise InputError("The run for this lesson did not finish. Start the lesson again.")
    return subscription.live.run


def open_step(lesson: Lesson, index: int = 0) -> None:
    """Go to a step's page, in the step's state."""
    progress = _begin(lesson, index)
    forget_all()  # an animation would stay where the last step left it
    _show(progress)


def take_up_step(query: Mapping[str, str]) -> None:
    """Be at the step that an address names, in whatever state the rest of it gives."""
    _begin(*_step_named(query["lesson"], query["lesson_step"]))


def _begin(lesson: Lesson, index: int) -> _Progress:
    with st.spinner("Preparing the step"):
        progress = _Progress(lesson, index, _rendered(lesson.steps[index]))
    if services().lecture.is_closed(progress.key):
        progress.prediction = ""
    st.session_state["lesson"] = progress
    return progress


def _show(progress: _Progress) -> None:
    reading = progress.reading
    state = reading.opening if progress.prediction is None else reading.closing
    set_picks()
    progress.showing = secrets.token_hex()
    address.reset_page(dict(PAGES)[reading.step.page])
    st.switch_page(page(reading.step.page), query_params=state | _place(progress))


def _place(progress: _Progress) -> dict[str, str]:
    return {"lesson": progress.lesson.name, "lesson_step": str(progress.index + 1)}


def lesson_guide(phone_place: DeltaGenerator) -> None:
    """The panel, if a lesson is under way or the address names one. A phone hides its sidebar."""
    progress: _Progress | None = st.session_state.get("lesson")
    on_screen.set_cues(on_screen.Cues())
    asked = {
        "lesson": st.query_params.get("lesson", ""),
        "lesson_step": st.query_params.get("lesson_step", "1"),
    }
    if asked["lesson"] and (progress is None or asked != _place(progress)):
        try:
            open_step(*_step_named(asked["lesson"], asked["lesson_step"]))
        except InputError:  # only then, as a rerun may break off the step while it is prepared
            address.write(dict.fromkeys(asked))
            raise
    if progress is None:
        return
    step, is_open = progress.reading.step, progress.prediction is None
    if is_open and is_leading() and services().lecture.is_closed(progress.key):
        open_step(progress.lesson, progress.index)  # it was answered in another tab
    address.write(_place(progress))
    if is_open and st.session_state["page"] == dict(PAGES)[step.page]:
        on_screen.set_cues(on_screen.Cues(progress.reading.marked(), tuple(step.hide)))
    with phone_place:
        phone = is_phone()
        mount_unseen("scroll", {"showing": progress.showing, "phone": phone}, "lesson_scroll.js")
    with (phone_place if phone else st).container(border=True, key="lesson-panel"):
        _panel(progress)
    on_screen.note("questions", lambda: progress.question)


def _step_named(name: str, number: str) -> tuple[Lesson, int]:
    files = {path.stem: path for path in lesson_files()}
    if name not in files:
        raise unknown("lesson", name, files)
    lesson = read_lesson(files[name])
    if number not in [str(k + 1) for k in range(len(lesson.steps))]:
        raise InputError(f"This lesson has the steps 1 to {len(lesson.steps)}, not {number!r}.")
    return lesson, int(number) - 1


def _panel(progress: _Progress) -> None:
    lesson, reading, step = progress.lesson, progress.reading, progress.reading.step
    st.markdown(f"**{lesson.title}** · {progress.index + 1} of {len(lesson.steps)}")
    if progress.prediction is None:
        st.markdown(reading.before(step.look))
        key = f"prediction.{lesson.name}.{progress.index}"
        asked, chosen = f"**{reading.before(step.question)}**", None
        if is_leading():
            st.markdown(asked)
            live_tally(progress.question)
            chosen = ""
        else:
            chosen = st.radio(asked, step.options, None, key=key)
        if st.button("Show the answer", type="primary", disabled=chosen is None, width="stretch"):
            progress.prediction = chosen
            if chosen and not visitor().is_host:
                option = step.options.index(chosen)
                services().lecture.predict_finally(visitor().id, progress.key, option)
            _show(progress)
    else:
        _answer(progress)
    with st.container(horizontal=True):
        if progress.index and st.button("Back", type="tertiary"):
            open_step(lesson, progress.index - 1)
        if st.button("Reset the page", type="tertiary"):
            _show(progress)
        is_answered = progress.prediction is not None
        if is_answered and is_leading() and st.button("Ask again", type="tertiary"):
            services().lecture.ask_again(progress.key)
            open_step(lesson, progress.index)
        if st.button("Leave", type="tertiary"):
            _leave()


def _answer(progress: _Progress) -> None:
    reading, step = progress.reading, progress.reading.step
    if is_leading():
        services().lecture.close(progress.key)
    st.markdown(reading.before(step.question))
    if not progress.prediction:
        counts = services().lecture.tally(progress.question)
        right = counts[step.options.index(step.answer)]
        st.markdown(f"**The answer: {step.answer}.** {right} of {sum(counts)} predicted it.")
    elif progress.prediction == step.answer:
        st.markdown(f":green[:material/check_circle:] **Right: {step.answer}.**")
    else:
        st.markdown(
            f":orange[:material/error:] You said: {progress.prediction}. "
            f"**The answer: {step.answer}.**"
        )
    with st.spinner("Computing the answer"):
        explanation, broken = reading.after(step.explanation), reading.broken_claims()
    st.markdown(explanation)
    if broken:
        st.warning(f"On this machine the run came out otherwise: `{broken[0]}` does not hold.")
    last = progress.index + 1 == len(progress.lesson.steps)
    if st.button("Finish" if last else "Next step", type="primary", width="stretch"):
        if last:
            _leave()
        open_step(progress.lesson, progress.index + 1)


def _leave() -> None:
    del st.session_state["lesson"]
    st.switch_page(page("lessons"))
