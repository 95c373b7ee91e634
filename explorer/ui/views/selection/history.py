"""The view of one solution's life."""

import pandas as pd
import streamlit as st

from explorer.analysis.lineage import Life, life_of, most_fertile
from explorer.analysis.what_if import Selection
from explorer.figures.selection.charts import MOST_ANCESTORS, life_figure
from explorer.runs.record import Run
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import finding, note_thinning
from explorer.ui.state import address
from explorer.ui.views.selection.source import SelectionSource, go_to, run_of
from explorer.ui.views.selection.steps import explanation


def life_view(source: SelectionSource) -> None:
    run = run_of(source)
    solution = source.picked.last
    life = life_of(run, most_fertile(run, source.generation) if solution is None else solution)
    most = max(len(life.ancestors), 2)
    with st.sidebar:
        depth = address.slider("Steps back", "depth", 1, most, min(4, most))
    ending = "is still alive" if life.alive else f"was dropped in generation {life.last_judged}"
    children = f"{len(life.children)} child{'ren' * (len(life.children) != 1)}"
    finding(f"#{life.solution} was born in generation {life.birth}, had {children} and {ending}.")
    picture, words = st.columns([3, 2])
    with picture:
        drawn = life_figure(source.space, run, life, depth)
        scene(
            drawn, "life", "Its ancestors and children", height=fill(13), on_pick=source.picked.add
        )
        note_thinning(sum(map(len, life.ancestors[:depth])), MOST_ANCESTORS)
    with words:
        last = Selection.recorded(run, life.last_judged)
        explanation(
            last, last.decision.row_of(life.solution) or 0, f"Generation {life.last_judged}, "
        )
        end = source, "steps", life.last_judged, life.solution
        st.button(f"Go to generation {life.last_judged}", on_click=go_to, args=end)
        st.dataframe(_family(run, life), hide_index=True, height=240, row_height=28)


def _family(run: Run, life: Life) -> pd.DataFrame:
    names = [
        "parents",
        "grandparents",
        *(f"{k + 1} steps back" for k in range(2, len(life.ancestors))),
    ]
    rows, birth = [], run.solutions.birth
    for name, ids in [("children", life.children), *zip(names, life.ancestors, strict=False)]:
        if len(ids):
            listed = ", ".join(f"#{each}" for each in ids[:4]) + (
                f" and {len(ids) - 4} more" if len(ids) > 4 else ""
            )
            born = "–".join(map(str, dict.fromkeys((birth[ids].min(), birth[ids].max()))))
            rows.append((name, born, listed))
    return pd.DataFrame(rows, columns=["family", "born", "who"])
