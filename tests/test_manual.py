"""The examples of today's manual that a newcomer types first."""

import re
from contextlib import nullcontext
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.outside.entries import entry_for
from explorer.analysis.used_model import own_curves
from explorer.analysis.what_if import Replay

ROOT = Path(__file__).parents[1]


def python_blocks(page):
    return re.findall(
        r"^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M
    )


def test_the_readmes_rule_is_the_manuals_and_has_the_fault_that_it_names():
    names = {"explorer": explorer}
    exec(python_blocks("docs/own-rules.md")[0], names)
    manuals = explorer.run(names["roomy"], "dtlz2")
    exec(python_blocks("README.md")[0], names)
    assert (explorer.run(names["roomy"], "dtlz2").F == manuals.F).all()
    assert "scale-dependent" in set(manuals.check().kind)


def test_the_sentence_of_the_shape_page():
    names, example = (
        {"explorer": explorer, "other_points": [[0.5, 0.5]]},
        python_blocks("docs/shape.md")[0],
    )
    exec(example, names)
    assert repr(names["shape"].sentence)[:19] in example


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_rule_with_state_and_its_drawings():
    names = {"explorer": explorer}
    for block in python_blocks("docs/own-rules.md")[:2]:
        exec(block, names)
    run = names["run"]
    assert own_curves(run)["size"][-1] == len(run.archive()) > 0
    assert not run.diff(names["anchored"]).changed.any()


def test_get_survival_refuses_the_eight_that_the_manual_names():
    text = (ROOT / "docs/own-rules.md").read_text(encoding="utf-8")
    paragraph = re.search(r"Eight algorithms.*?\n\n", text, re.S)[0]
    named = [
        entry for entry in ALGORITHMS.values() if re.search(rf"{entry.title}[ ,\n]", paragraph)
    ]
    assert len(named) == 8
    for entry in ALGORITHMS.values():
        with pytest.raises(explorer.InputError) if entry in named else nullcontext():
            explorer.get_survival(entry.name)


@pytest.mark.skipif(version("pymoo") != "0.6.2", reason="The bug is that release's.")
def test_diff_leads_to_the_norm_that_pymoos_age_moea_divides_by():
    names = {"explorer": explorer, "np": np}
    for block in python_blocks("docs/own-rules.md"):
        if "AGEMOEASurvival" in block:
            exec(block, names)
    run, theirs, mended = names["run"], names["AGEMOEASurvival"](), names["Mended"]()
    as_it_is, undone = run.diff(theirs).changed, run.diff(mended).changed
    assert (as_it_is > 0).sum() > 50
    assert (undone > 0).sum() < 20
    replay = Replay(run, entry_for(mended))
    for number in undone.index[undone > 0] + 1:
        ours, other = run.explain(number), replay.selection(number).decision.parts["crowding"]
        cut = ours["rank"] == ours["rank"][ours.survived].max()
        other_extremes = (np.isinf(ours.score) != np.isinf(other)).any()
        assert other_extremes or (ours["rank"][cut].min() > 0 and not other[cut].any())

    picks = names["picks"].set_index("id")
    first = picks.iloc[3]  # its neighbours are extreme points under any score
    distances, neighbours = (
        first[["distance_1", "distance_2"]],
        first[["neighbour_1", "neighbour_2"]],
    )
    by_the_selected = (distances.to_numpy() / picks.norm[neighbours].to_numpy()).sum()
    assert first.score == pytest.approx(distances.sum() / first.norm, rel=1e-9)
    assert first.crowding == pytest.approx(by_the_selected, rel=1e-9)
    assert first.crowding != pytest.approx(first.score, rel=1e-6)
