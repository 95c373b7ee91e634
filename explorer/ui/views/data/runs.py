"""The Runs view: name and export the current run, beside the library."""

import streamlit as st

from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.html_export import animation_as_html, check_size
from explorer.figures.common.axis_ranges import is_better_followed
from explorer.figures.run import RunAnimation, View
from explorer.files.writing.python_script import python_lines
from explorer.files.writing.run_tables import solutions_table
from explorer.files.writing.tables import csv_bytes
from explorer.runs.library import MAX_NAME_LENGTH
from explorer.runs.record import Run
from explorer.ui.components.downloads import download
from explorer.ui.components.sources import choose_generation, choose_run
from explorer.ui.layout import errors_shown, escape_markdown
from explorer.ui.server.services import visitor
from explorer.ui.state.memo import memoised
from explorer.ui.views.data.library import library_list


def runs_view() -> None:
    left, right = st.columns([6, 5], gap="medium")
    with right:  # first, so that it is there even if the current run has nothing to show
        library_list()
    with left:
        live = choose_run(algorithm="age-moea-ii", problem="dtlz2")
        _current_run(live, choose_generation(live.run))


def _current_run(live: LiveRun, number: int) -> None:
    """`number` is the generation whose tables are on offer."""
    run = live.run
    st.subheader("Current run", anchor=False)
    _name_it(live)
    st.markdown("**Export**")
    _downloads(live, number)
    st.caption("For a figure as PDF, SVG or GIF, use the Export menu under it.")
    st.markdown("**The same run in Python**")
    try:
        spec = run.spec if live.complete or live.growing else run.spec.until(len(run))
        st.code(python_lines(spec), "python")
    except InputError as error:
        st.caption(escape_markdown(error))


def _name_it(live: LiveRun) -> None:
    run, key = live.run, f"name.{live.run.spec.key}"

    @errors_shown()
    def keep() -> None:
        visitor().library.keep(run, st.session_state[key])

    with (
        st.form(f"{key}.form", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        usual = (run.spec.title + f", seed {run.spec.seed}" * (run.spec.seed >= 0))[
            :MAX_NAME_LENGTH
        ]
        st.text_input("Name", usual, MAX_NAME_LENGTH, key=key)
        st.form_submit_button(
            "Keep in the library", on_click=keep, type="primary", disabled=live.growing
        )


def _downloads(live: LiveRun, number: int) -> None:
    run, title = live.run, live.run.spec.title
    stem, places = f"{title} generation {number}", run.spec.real_pop_size
    files = (
        (f"Front of generation {number}", lambda: _front(run, number), f"{stem} front", ".csv"),
        (
            f"Archive up to generation {number}",
            lambda: csv_bytes(solutions_table(run, run.archive(generation=number))),
            f"{stem} archive",
            ".csv",
        ),
        (
            f"{places:,} that cover the archive",
            lambda: csv_bytes(solutions_table(run, run.archive(places, generation=number))),
            f"{stem} archive {places}",
            ".csv",
        ),
        (
            f"Selection in generation {number}",
            lambda: csv_bytes(run.explain(number)),
            f"{stem} selection",
            ".csv",
        ),
        (
            "Every solution",
            lambda: csv_bytes(solutions_table(run, run.solutions)),
            f"{title} solutions",
            ".csv",
        ),
        ("The whole run", run.to_bytes, title, ".npz"),
    )
    with st.container(horizontal=True, gap="xsmall"):
        for label, make, name, suffix in files:
            download(f"{label} :gray[{suffix}]", make, name, suffix, disabled=live.growing)
        with errors_shown():
            _offer_animation(live)


def _front(run: Run, number: int) -> bytes:
    return csv_bytes(solutions_table(run, run.generation(number).front()))


def _offer_animation(live: LiveRun) -> None:
    """The size is checked first, as an error inside a download never reaches the page."""

    def animation() -> RunAnimation:
        return RunAnimation(live, View(follow=is_better_followed(live.run)))

    if not live.growing:
        memoised("animation fits", (live, len(live.run)), lambda: check_size(animation()))
    label, title = "Animation, plays offline :gray[.html]", live.run.spec.title
    download(
        label, lambda: animation_as_html(animation(), title), title, ".html", disabled=live.growing
    )
