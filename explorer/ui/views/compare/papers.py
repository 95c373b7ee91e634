"""The Papers view: a paper's experiment, with our figures beside the published ones."""

from functools import partial

import streamlit as st

from explorer.figures.compare.study import gap_chart
from explorer.indicators import INDICATORS
from explorer.studies.papers import tables
from explorer.studies.papers.catalogue import PAPER_NAMES, Paper, get_paper
from explorer.studies.papers.reproduction import reproduce
from explorer.studies.papers.stored_figures import stored_figures
from explorer.studies.running.background import BackgroundStudy
from explorer.studies.study import Study
from explorer.ui.components.downloads import download
from explorer.ui.components.scene import scene
from explorer.ui.layout import escape_markdown, finding
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.views.compare import study_control
from explorer.ui.views.compare.table import show_sheet


def show_papers() -> None:
    titles = {name: get_paper(name).title for name in PAPER_NAMES}
    with st.sidebar:
        paper = get_paper(address.choice("Paper", titles, "paper"))
        forms = {"quick": "Quick", "full": "Full"}
        form = address.choice("Form", forms, "form", kind="tabs", width="stretch")
        (study,) = paper.parts(form)
        size = "A part that takes a minute or two" if form == "quick" else "All of it: many hours"
        st.caption(f"{size}, {len(study):,} runs with {len(study.seeds)} seeds.")
        indicator = _choose_indicator(paper, study)
        download("The full study file", lambda: paper.text, paper.name, ".toml")
        st.caption(escape_markdown(paper.citation))
    background = study_control.kept(study_control.PAPER)
    if background is None or background.study is not study:
        if background is not None and background.busy:
            other = escape_markdown(background.study.title)
            st.sidebar.caption(f"Starting this one stops {other}, which is under way.")
        identity = paper.name, form, background
        background = memoised("stored", identity, partial(study_control.look_at, study))
    study_control.follow(
        study_control.PAPER, background, partial(_show, paper, background, indicator)
    )


def _choose_indicator(paper: Paper, study: Study) -> str:
    labels = {
        name: INDICATORS[name].label
        for name in study.indicators
        if any(paper.figure(name, instance, paper.method) for instance in study.instances)
    }
    if len(labels) == 1:
        address.write({"measure": None})
        return next(iter(labels))
    return address.choice("Indicator", labels, "measure", kind="menu")


def _show(paper: Paper, background: BackgroundStudy, indicator: str) -> None:
    study, identity = background.study, (background, background.finished)
    result = memoised("reproduction", identity, lambda: reproduce(paper, background.rows()))
    whose = ""
    if not result.runs:
        version, study, result = stored_figures(paper.name)
        whose = f"Stored figures, made with version {version}; Start makes your own. "
    matches = [match for match in result.own() if match.indicator == indicator]
    sheet = tables.side_by_side(result, study, indicator)
    with st.container():
        finding(whose + tables.headline(result))
        if matches:
            label = "How much better than the paper each of our figures is"
            scene(gap_chart(matches, study.instances), "gaps", label, height="max(13rem, 33vh)")
    show_sheet(sheet, "paper", f"Our figures beside those of {paper.title}", height="60vh")
    st.caption("  \n".join(map(escape_markdown, [*sheet.notes, *paper.notes])))
    claims = tables.claim_sheet(result, run_only=True)
    if claims.body:
        st.subheader("Its claims, on these runs", anchor=False)
        show_sheet(claims, "claims", "The paper's claims")
