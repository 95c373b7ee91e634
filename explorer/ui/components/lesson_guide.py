"""A lesson's panel, which stays beside the real pages that its steps open, or under them."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.errors import InputError
from explorer.lessons.lesson import Lesson, LessonStep, RenderedStep, lesson_file, read_lesson
from explorer.page_names import PAGES
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec
from explorer.ui import on_screen
from explorer.ui.components.classroom import is_leading, live_tally
from explorer.ui.components.scene import is_phone, mount_unseen
from explorer.ui.layout import errors_shown
from explorer.ui.navigation import page
from explorer.ui.server.lecture import Question
from explorer.ui.server.services import services, visitor
from explorer.ui.state import address
from explorer.ui.state.memo import forget_all
from explorer.ui.state.picking import set_picks

_TICK = ":green[:material/check_circle:]"


@dataclass
class _Progress:
    """`prediction` is None until the answer is shown. It is empty if the class has predicted,
    or if a task's solution is shown.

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
    def is_last(self) -> bool:
        return self.index + 1 == len(self.lesson.steps)

    @property
    def question(self) -> Question:
        """As followers see it."""
        reading, step, title = self.reading, self.reading.step, self.lesson.heading(self.index)
        asked = reading.text("task" if step.task else "question")
        asked = asked and f"**{asked}**"
        if self.prediction is None or step.task:
            return Question(self.key, title, f"{reading.text('look')} {asked}", step.options)
        explanation = reading.text("explanation")
        return Question(self.key, title, asked, step.options, step.answer, explanation)

    @property
    def is_on_its_page(self) -> bool:
        return st.session_state["page"] == dict(PAGES)[self.reading.step.page]


@st.cache_resource(max_entries=6, show_spinner=False, hash_funcs={LessonStep: repr})
def _rendered(step: LessonStep) -> RenderedStep:
    """A class goes through the same steps, so their numbers are computed once for all."""
    return RenderedStep(step, finished_run)


def finished_run(spec: RunSpec) -> Run:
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


def lesson_guide(phone_place: DeltaGenerator) -> Callable[[], None] | None:
    """The panel, if a lesson is under way or the address names one. A phone hides its sidebar.

    For a task it returns the check, to be called once the page has put its state into the address.
    """
    with errors_shown():
        _follow_address()
    progress: _Progress | None = st.session_state.get("lesson")
    if progress is None:
        return None
    lesson, step, is_open = progress.lesson, progress.reading.step, progress.prediction is None
    if is_open and is_leading() and services().lecture.is_closed(progress.key):
        open_step(lesson, progress.index)  # it was answered in another tab
    address.write(_place(progress))
    with phone_place:
        phone = is_phone()
        mount_unseen("scroll", {"showing": progress.showing, "phone": phone}, "lesson_scroll.js")
    with (phone_place if phone else st).container(border=True, key="lesson-panel"):
        st.markdown(f"**{lesson.title}** · {progress.index + 1} of {len(lesson.steps)}")
        words = st.container()
        with errors_shown():  # first, so that a faulty step can be left
            _ways_out(progress)
    with words, errors_shown():
        if is_open and progress.is_on_its_page:
            on_screen.set_cues(on_screen.Cues(progress.reading.marked(), tuple(step.hide)))
        if step.task:
            return _task(progress)
        (_look if not step.question else _question if is_open else _answer)(progress)
        on_screen.note("questions", lambda: progress.question)
    return None


def _follow_address() -> None:
    progress: _Progress | None = st.session_state.get("lesson")
    name, number = st.query_params.get("lesson", ""), st.query_params.get("lesson_step", "1")
    asked = {"lesson": name, "lesson_step": number}
    if not name or (progress is not None and asked == _place(progress)):
        return
    try:
        lesson, index = _step_named(name, number)
        step = lesson.steps[index]
        is_on_its_page = st.session_state["page"] == dict(PAGES)[step.page]
        if step.task and is_on_its_page and set(st.query_params) - set(asked):
            _begin(lesson, index)  # a reload keeps the student's work
        else:
            open_step(lesson, index)
    except InputError:  # only then, as a rerun may break off the step while it is prepared
        address.write(dict.fromkeys(asked))
        raise


def _step_named(name: str, number: str) -> tuple[Lesson, int]:
    lesson = read_lesson(lesson_file(name))
    if number not in [str(k + 1) for k in range(len(lesson.steps))]:
        raise InputError(f"This lesson has the steps 1 to {len(lesson.steps)}, not {number!r}.")
    return lesson, int(number) - 1


def _look(progress: _Progress) -> None:
    st.markdown(progress.reading.text("look"))
    _warn_of_broken_claims(progress)
    _way_on(progress)


def _question(progress: _Progress) -> None:
    reading, step = progress.reading, progress.reading.step
    st.markdown(reading.text("look"))
    asked = f"**{reading.text('question')}**"
    if is_leading():
        st.markdown(asked)
        live_tally(progress.question)
        chosen: str | None = ""
    else:
        key = f"prediction.{progress.lesson.name}.{progress.index}"
        chosen = st.radio(asked, step.options, None, key=key)
    if st.button("Show the answer", type="primary", disabled=chosen is None, width="stretch"):
        progress.prediction = chosen
        if chosen and not visitor().is_host:
            option = step.options.index(chosen)
            services().lecture.predict_finally(visitor().id, progress.key, option)
        _show(progress)


def _answer(progress: _Progress) -> None:
    reading, step = progress.reading, progress.reading.step
    if is_leading():
        services().lecture.close(progress.key)
    st.markdown(reading.text("question"))
    if not progress.prediction:
        counts = services().lecture.tally(progress.question)
        right = counts[step.options.index(step.answer)]
        st.markdown(f"**The answer: {step.answer}.** {right} of {sum(counts)} predicted it.")
    elif progress.prediction == step.answer:
        st.markdown(f"{_TICK} **Right: {step.answer}.**")
    else:
        st.markdown(
            f":orange[:material/error:] You said: {progress.prediction}. "
            f"**The answer: {step.answer}.**"
        )
    with st.spinner("Computing the answer"):
        explanation = reading.text("explanation")
    st.markdown(explanation)
    _warn_of_broken_claims(progress)
    _way_on(progress)


def _task(progress: _Progress) -> Callable[[], None]:
    reading = progress.reading
    st.markdown(reading.text("look"))
    st.markdown(f"**{reading.text('task')}**")
    place = st.container(key="task")

    def check() -> None:
        with place, errors_shown():
            explanation = _verdict(progress)
            text = f"{progress.question.text} Break away to try it."
            seen = replace(progress.question, text=text, explanation=explanation)
            on_screen.note("questions", lambda: seen)

    return check


def _verdict(progress: _Progress) -> str:
    """Say how the student's picture stands. Returns the explanation, once the task is done."""
    if not progress.is_on_its_page:
        st.markdown("This task is on another page. **Reset the page** leads there.")
        return ""
    is_done, text = progress.reading.verdict(st.query_params.to_dict())
    if is_done:
        lead = "Done" if progress.prediction is None else "This is a solution"
        st.markdown(f"{_TICK} **{lead}.** {text}")
        _way_on(progress)
        return text
    st.markdown(f":gray[:material/pending:] Not yet. {text}")
    if progress.prediction is not None:
        _warn_of_broken_claims(progress)
    with st.container(horizontal=True):
        if progress.reading.step.moves_on and st.button("Show a solution"):
            progress.prediction = ""
            _show(progress)
        if st.button("Skip"):
            _go_on(progress)
    return ""


def _warn_of_broken_claims(progress: _Progress) -> None:
    if broken := progress.reading.broken_claims():
        st.warning(f"On this machine it came out otherwise: `{broken[0]}` does not hold.")


def _way_on(progress: _Progress) -> None:
    if progress.reading.step.in_app:
        st.markdown(progress.reading.text("in_app"))
    if st.button("Finish" if progress.is_last else "Next step", type="primary", width="stretch"):
        _go_on(progress)


def _go_on(progress: _Progress) -> None:
    if progress.is_last:
        _leave()
    open_step(progress.lesson, progress.index + 1)


def _ways_out(progress: _Progress) -> None:
    lesson, step = progress.lesson, progress.reading.step
    is_answered = bool(step.question) and progress.prediction is not None
    with st.container(horizontal=True):
        back = progress.index and st.button("Back", type="tertiary")
        reset = st.button("Reset the page", type="tertiary")
        again = is_answered and is_leading() and st.button("Ask again", type="tertiary")
        if st.button("Leave", type="tertiary"):
            _leave()
    if again:
        services().lecture.ask_again(progress.key)
    if back or again or (reset and step.task):
        open_step(lesson, progress.index - bool(back))
    if reset:
        _show(progress)


def _leave() -> None:
    del st.session_state["lesson"]
    st.switch_page(page("lessons"))
