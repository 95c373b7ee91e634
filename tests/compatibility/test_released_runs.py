"""The same spec gives the release's solutions, and its saved runs open, explain and go on."""

import io

import numpy as np
import pandas as pd
import pytest

import explorer
from explorer.analysis.what_if import Selection
from explorer.runs.explanation import explain_candidate
from explorer.runs.library import Library
from tests.compatibility.record_release import stable_sorting
from tests.compatibility.release import EXPECTED, LAST_DIGITS, RELEASE

CASES = EXPECTED["solutions"]


@pytest.fixture(autouse=True)
def ties_as_on_any_processor():
    with stable_sorting():
        yield


@pytest.mark.parametrize(
    "number", range(len(CASES)), ids=[f"{case['algorithm']} {case['problem']}" for case in CASES]
)
def test_the_same_spec_gives_the_same_solutions(number):
    case = CASES[number]
    run = explorer.run(case["algorithm"], case["problem"], **case["settings"])
    with np.load(RELEASE / "solutions.npz") as released:
        np.testing.assert_allclose(run.solutions.X, released[f"X{number}"], **LAST_DIGITS)
        np.testing.assert_allclose(run.solutions.F, released[f"F{number}"], **LAST_DIGITS)
    assert run.last.ids.tolist() == case["last"]


def check_saved(run, expected):
    table = pd.read_csv(io.StringIO(expected["table"]))
    today = pd.read_csv(io.StringIO(run.explain(len(run)).to_csv(index=False)))
    pd.testing.assert_frame_equal(today[table.columns], table)
    selection = Selection.recorded(run, len(run))
    for row, kept in enumerate(table.survived):
        sentence = explain_candidate(selection.pool, selection.decision, row)
        assert sentence.startswith("Kept. " if kept else "Dropped. ")
    longer = explorer.continue_run(run, 2)
    np.testing.assert_array_equal(longer.solutions.X[: run.evaluations], run.solutions.X)
    np.testing.assert_allclose(longer.F, expected["continued"], **LAST_DIGITS)


@pytest.mark.parametrize("name", EXPECTED["saved"])
def test_a_saved_run_opens_explains_and_goes_on(name):
    run = explorer.load(RELEASE / "saved" / f"{name}.npz")
    assert run.objectives.labels == ("metal", "volume (max)")
    check_saved(run, EXPECTED["saved"][name])


def test_a_named_run_keeps_its_name(released_home):
    library = Library(released_home / "runs")
    (card,) = library.cards()
    assert (card.name, card.title, card.generations) == ("Cans, Δ = 2", "SMS-EMOA on Tin can", 6)
    check_saved(library.open(card.id), EXPECTED["saved"]["sms-emoa"])


@pytest.mark.parametrize(("error", "goes_on"), [(1e-13, True), (1e-6, False)])
def test_a_run_from_another_processor_goes_on_but_another_run_does_not(error, goes_on):
    arrays = dict(np.load(RELEASE / "saved" / "age-moea-ii.npz"))
    arrays["solutions.X"] *= 1 - error
    np.savez(buffer := io.BytesIO(), **arrays)
    run = explorer.load(buffer.getvalue())
    if goes_on:
        check_saved(run, EXPECTED["saved"]["age-moea-ii"])
    else:
        with pytest.raises(explorer.InputError, match="cannot be continued"):
            explorer.continue_run(run, 2)
