"""Diff and What if tell the same story, and Checks says what it did not try."""

import re

import numpy as np
import pytest

import explorer
from explorer.filesystem import bundled
from explorer.ui.server.visitors import HOST
from tests.oracles import Toy, quick_run
from tests.ui.visiting import new_session, visit


def viewer(services, run):
    app, card = new_session(), services.visitors.seen(HOST).library.keep(run, "run")
    return lambda address: visit(app, services, "selection", f"saved={card.id}&{address}")


@pytest.mark.parametrize("name", ["ts-moea-epf", "lmea"])
def test_an_algorithm_with_several_rules_agrees_with_itself_in_both_views(services, name):
    run = quick_run(name, "dtlz2", n_var=4, generations=12)
    view, own = viewer(services, run), run.last.decision.rule
    assert own != run.generation(1).decision.rule
    for word in (name, own):
        assert "the same survivors in all 12" in view(f"view=diff&rule={word}")
        assert "0 only as recorded, and 0 only" in view(f"view=what-if&rule={word}")


def test_both_views_count_copies_as_one_survivor(services):
    grid = Toy(lambda x, y: (np.round(20 * x), np.round(20 * (1 - x + y))))
    run = quick_run("moea/d", grid, generations=15)
    changed = run.diff("nsga-ii").changed
    by_id = [
        (run.explain(n).survived > run.what_if(n, "nsga-ii").survived).sum() for n in range(1, 16)
    ]
    row = (by_id - changed).idxmax()
    assert by_id[row] > changed[row]
    text = viewer(services, run)(f"view=what-if&rule=nsga-ii&generation={row + 1}")
    assert int(re.search(r"(\d+) only as recorded", text)[1]) == changed[row]


def test_nothing_is_ticked_after_a_rule_failed_on_its_first_call(services):
    with pytest.raises(explorer.RuleError) as failure:
        quick_run(lambda F, n: 1 / 0, "zdt1")
    card = services.visitors.seen(HOST).library.keep(failure.value.run, "failed")
    app = new_session()
    app.query_params.clear()
    app.query_params.update(saved=card.id, view="checks")
    app.switch_page(str(bundled("pages") / "selection.py")).run()
    text = " ".join(each.value for each in (*app.markdown, *app.info))
    assert "Not tried" in text
    assert "Not found" not in text
