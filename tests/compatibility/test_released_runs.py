"""The same spec gives the release's solutions, and its saved runs open, explain and go on."""

import io
import runpy

import numpy as np
import pandas as pd
import pytest

import explorer
from explorer.analysis.what_if import Selection
from explorer.runs.explanation import explain_candidate
from explorer.runs.library import Library
from tests.compatibility.record_release import run_case, stable_sorting
from tests.compatibility.release import FIRST, LAST_DIGITS, SECOND, each_release, for_each

pytestmark = pytest.mark.filterwarnings("ignore::explorer.runs.cautions.RunWarning")


@pytest.fixture(autouse=True)
def ties_as_on_any_processor():
    with stable_sorting():
        yield


def specs_of(release):
    return [
        f"{each['algorithm']} {each['problem']} {each['settings'].get('engine', '')}".strip()
        for each in release.expected["solutions"]
    ]


@for_each(specs_of)
def test_the_same_spec_gives_the_same_solutions(release, case):
    number = specs_of(release).index(case)
    spec = dict(release.expected["solutions"][number])
    last, run = spec.pop("last"), run_case(release.folder, **spec)
    with np.load(release.folder / "solutions.npz") as released:
        np.testing.assert_allclose(run.solutions.X, released[f"X{number}"], **LAST_DIGITS)
        np.testing.assert_allclose(run.solutions.F, released[f"F{number}"], **LAST_DIGITS)
    assert run.last.ids.tolist() == last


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


@for_each(lambda release: release.expected["saved"])
def test_a_saved_run_opens_explains_and_goes_on(release, case):
    expected, own = release.expected["saved"][case], {}
    if case == "rules-py-roomy":
        own = {"algorithm": runpy.run_path(str(release.folder / "rules.py"))["roomy"]}
    run = explorer.load(release.folder / "saved" / f"{case}.npz", **own)
    assert run.objectives.labels == tuple(expected.get("labels", ("metal", "volume (max)")))
    if "designs" in expected:
        designs = pd.read_csv(io.StringIO(expected["designs"]))
        pd.testing.assert_frame_equal(
            pd.DataFrame(run.details(run.solutions)), designs, check_dtype=False
        )
    check_saved(run, expected)


@each_release
def test_a_named_run_keeps_its_name(release, released_home):
    library = Library(released_home / "runs")
    (card,) = library.cards()
    title = "SMS-EMOA on Tin can" if release is FIRST else "SMS-EMOA on Lined can"
    assert (card.name, card.title, card.generations) == ("Cans, Δ = 2", title, 6)
    check_saved(library.open(card.id), [*release.expected["saved"].values()][-1])


@pytest.mark.parametrize(("read", "file"), [("read_run", "log.csv"), ("load", "log.npz")])
def test_a_log_has_the_same_generations(read, file):
    run = getattr(explorer, read)(SECOND.folder / file)
    assert run.is_logged
    assert [run.generation(k + 1).F.tolist() for k in range(len(run))] == SECOND.expected["log"]


@pytest.mark.parametrize(("error", "goes_on"), [(1e-13, True), (1e-6, False)])
def test_a_run_from_another_processor_goes_on_but_another_run_does_not(error, goes_on):
    arrays = dict(np.load(FIRST.folder / "saved" / "age-moea-ii.npz"))
    arrays["solutions.X"] *= 1 - error
    np.savez(buffer := io.BytesIO(), **arrays)
    run = explorer.load(buffer.getvalue())
    if goes_on:
        check_saved(run, FIRST.expected["saved"]["age-moea-ii"])
    else:
        with pytest.raises(explorer.InputError, match="cannot be continued"):
            explorer.continue_run(run, 2)
