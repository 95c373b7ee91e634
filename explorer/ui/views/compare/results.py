"""The Results view: the table, the charts of one problem, and the exports."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from explorer.errors import InputError
from explorer.figures.compare.attainment import differences_figure, has_attainment, surfaces_figure
from explorer.figures.compare.study import bands, box_plot, sweep_chart
from explorer.indicators import INDICATORS
from explorer.studies.outside.comparison import Comparison
from explorer.studies.results import InstanceResults
from explorer.studies.running.background import BackgroundStudy
from explorer.studies.study import Statistic, Study, StudyColumn
from explorer.studies.sweeps import swept_parameters
from explorer.studies.tables import exports
from explorer.studies.tables.latex import latex
from explorer.studies.tables.table import SUMMARY_NAMES, Table, tabulate
from explorer.ui.components.downloads import download
from explorer.ui.components.scene import scene
from explorer.ui.layout import escape_markdown, finding
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import memoised
from explorer.ui.views.compare import own_results, study_control, uploaded_files
from explorer.ui.views.compare.hv_note import reference_point
from explorer.ui.views.compare.study_form import EXAMPLE
from explorer.ui.views.compare.table import Spot, show_links, show_sheet

_LEADING = 2  # the sheet's columns before the first algorithm
_CHART_HEIGHT = "max(14rem, 33vh)"
_SWEEP_HEIGHT = "max(18rem, 40vh)"
_ATTAINMENT_HEIGHT = "max(20rem, 48vh)"


Outcomes = BackgroundStudy | Comparison


class Options(NamedTuple):
    indicator: str
    summary: Statistic
    against: str


class Pick(NamedTuple):
    """The entry that was clicked, and the seed that was opened or else why none could be."""

    background: Outcomes
    spot: Spot
    seed: int
    refusal: str = ""


def show_results() -> None:
    slot, background = _choose_background()
    options = _choose_options(background)
    _downloads(background, options)
    if isinstance(background, Comparison):
        _show(background, options)
    else:
        study_control.follow(slot, background, partial(_show, background, options))


def _choose_background() -> tuple[str, Outcomes]:
    found = {
        study_control.OWN: study_control.own(),
        study_control.PAPER: study_control.kept(study_control.PAPER),
    }
    present = {slot: background for slot, background in found.items() if background is not None}
    uploads = uploaded_files.uploads()
    if not (present or uploads):
        present = {study_control.OWN: study_control.start_own(EXAMPLE)}
    titles = {slot: background.study.title for slot, background in present.items()}
    titles |= {uploaded_files.UPLOADS: own_results.TITLE} if uploads else {}
    slot = next(iter(titles))
    with st.sidebar:
        if len(titles) > 1:
            slot = address.choice("Results of", titles, "of", kind="menu")
        else:
            address.write({"of": None})
            st.caption(escape_markdown(titles[slot]))
        uploaded_files.intake()
    if uploads and slot == uploaded_files.UPLOADS:
        return slot, own_results.comparison_of(uploads)
    return slot, present[slot]


def _choose_options(background: Outcomes) -> Options:
    study = background.study
    indicators = {name: indicator.label for name, indicator in INDICATORS.items()}
    columns = {column.label: column.label for column in study.columns}
    summaries = {name: words[0].upper() + words[1:] for name, words in SUMMARY_NAMES.items()}
    with st.sidebar:
        indicator = address.choice(
            "Indicator", indicators, "score", kind="menu", default=study.indicators[0]
        )
        st.caption(INDICATORS[indicator].meaning)
        if len(study.seeds) == 1:  # nothing to sum up or to test
            return Options(indicator, study.summary, study.against)
        summary = address.choice(
            "Summary", summaries, "summary", kind="tabs", default=study.summary, width="stretch"
        )
        against = address.choice(
            "Tested against", columns, "against", kind="menu", default=study.against
        )
    return Options(indicator, "mean" if summary == "mean" else "median", against)


def _table(background: Outcomes, options: Options) -> Table:
    indicator, summary, against = options
    return tabulate(
        background.study, background.rows(), indicator, summary=summary, against=against
    )


def _downloads(background: Outcomes, options: Options) -> None:
    """Each file is made when it is asked for, from the results as they are then."""
    name = options.indicator.replace("+", " plus")
    files: dict[str, tuple[str, str, Callable[[], bytes | str]]] = {
        "CSV": (name, ".csv", lambda: exports.table_csv(_table(background, options))),
        "Markdown": (name, ".md", lambda: exports.markdown(_table(background, options))),
        "LaTeX": (name, ".tex", lambda: latex(_table(background, options))),
        "Every run": (
            "runs",
            ".csv",
            lambda: exports.runs_csv(background.study, background.rows()),
        ),
    }
    with st.sidebar.container(horizontal=True):
        for label, (stem, suffix, make) in files.items():
            download(label, make, stem, suffix)


def _show(background: Outcomes, options: Options) -> None:
    identity = background, background.finished, options
    table = memoised("table", identity, partial(_table, background, options))
    sheet = exports.sheet_of(table)
    pick: Pick | None = st.session_state.get("pick")
    pick = pick if pick and pick.background is background else None
    with st.container():
        if table.verdict:
            finding(table.verdict)
    show_sheet(
        sheet,
        "results",
        table.caption,
        height="36vh",
        pickable=[
            (row, _LEADING + table.columns.index(column))
            for row, line in enumerate(table.lines)
            for column in line.entries
        ],
        picked=pick.spot if pick else None,
        on_pick=partial(_open_median_run, background, table),
    )
    row = background.row(background.study.instances[pick.spot[0] if pick else 0])
    _opened(background, row, pick)
    if len(row) and row.offers(options.indicator):
        with st.container():
            _sweeps(row, background.study, options.indicator)
        _charts(row, background.study, options.indicator)
    if has_attainment(row, background.study.columns):
        _attainment(row, background.study.columns, table.against, pick)
    st.caption("  \n".join(escape_markdown(note) for note in sheet.notes if note != table.verdict))


def _open_median_run(background: Outcomes, table: Table, spot: Spot) -> None:
    instance, entries = table.lines[spot[0]]
    column = background.study.columns[spot[1] - _LEADING]
    seed, refusal = entries[column.label].median_seed, ""
    try:
        if isinstance(background, BackgroundStudy):
            current_run.open_run(background.row(instance).spec(background.study, column, seed))
    except InputError as error:
        refusal = str(error)
    st.session_state["pick"] = Pick(background, spot, seed, refusal)


def _opened(background: Outcomes, row: InstanceResults, pick: Pick | None) -> None:
    where = f"**{escape_markdown(row.instance.label)}**"
    with st.container(horizontal=True, vertical_alignment="center"):
        if isinstance(background, Comparison):
            st.markdown(f"{where} · Click a figure to chart its problem.")
            return
        if pick is None:
            st.markdown(f"{where} · Click a figure to chart its problem and open its median run.")
            return
        column = background.study.columns[pick.spot[1] - _LEADING]
        run = f"The median run of {escape_markdown(column.label)}, seed {pick.seed},"
        if pick.refusal:
            st.markdown(f"{where} · {run} cannot be opened. {escape_markdown(pick.refusal)}")
            return
        st.markdown(f"{where} · {run} is open on:", width="content")
        show_links("run", "selection", "newton" if column.stage == "newton" else "geometry")


def _sweeps(row: InstanceResults, study: Study, indicator: str) -> None:
    names = swept_parameters(study)
    charts = memoised(
        "sweeps",
        (row, indicator),
        lambda: [sweep_chart(row, study.columns, indicator, name) for name in names],
    )
    for number, (name, chart) in enumerate(zip(names, charts, strict=True)):
        if chart is not None:
            label = f"Median and quartiles against {name}"
            scene(chart, f"sweep-{number}", label, height=_SWEEP_HEIGHT)


def _charts(row: InstanceResults, study: Study, indicator: str) -> None:
    boxes, curves = memoised(
        "charts",
        (row, indicator),
        lambda: (box_plot(row, study.columns, indicator), bands(row, study.columns, indicator)),
    )
    has_budget = bool(row.instance.evaluations)  # fronts from elsewhere have no past
    left, right = st.columns(2) if has_budget else (st.container(), st.container())
    with left:
        scene(boxes, "boxes", "The final value of every run", height=_CHART_HEIGHT)
    with right:
        if curves is not None:
            scene(curves, "bands", "Median and quartiles over time", height=_CHART_HEIGHT)
        elif has_budget:
            label = INDICATORS[indicator].label
            st.info(f"This study kept no curves of {label}. Add it to the study's curves.")
    if indicator == "hv" and row.yardstick:
        st.caption(reference_point(row.yardstick, row.objectives))


def _attainment(
    row: InstanceResults, columns: list[StudyColumn], against: str, pick: Pick | None
) -> None:
    """The clicked algorithm, or else the first, is set against the one of the tests."""
    present = [k for k, column in enumerate(columns) if row.runs(column)]
    other = next((k for k in present if columns[k].label == against), present[-1])
    wanted = [pick.spot[1] - _LEADING] if pick else []
    one = next((k for k in (*wanted, *present) if k != other and k in present), None)
    left, right = st.columns(2)
    with left:
        figure = memoised("attained", row, lambda: surfaces_figure(row, columns))
        scene(figure, "attained", "Attainment surfaces", height=_ATTAINMENT_HEIGHT)
        st.caption("Half of the runs reach the line. A band goes from one run to all of them.")
    if one is not None:
        with right:
            pair = one, other
            figure = memoised("gains", (row, pair), lambda: differences_figure(row, columns, pair))
            scene(figure, "gains", "Differences in attainment", height=_ATTAINMENT_HEIGHT)
            st.caption("Colour shows where more runs of one algorithm get to than of the other.")
