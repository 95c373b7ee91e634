import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.analysis.what_if import Selection
from explorer.runs.explanation import explain_candidate
from explorer.runs.library import Library
from tests.oracles import Toy, quick_run

RELEASED = Path(__file__).with_name("format-1")


@pytest.fixture(scope="module")
def run():
    return quick_run("age-moea-ii", "dtlz2")


def rewritten(run, change):
    arrays = dict(np.load(io.BytesIO(run.to_bytes())))
    change(arrays)
    np.savez(buffer := io.BytesIO(), **arrays)
    return buffer.getvalue()


def with_header(run, **changes):
    def change(arrays):
        header = json.loads(arrays["header"].tobytes()) | changes
        arrays["header"] = np.frombuffer(json.dumps(header).encode(), np.uint8)

    return rewritten(run, change)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_reopened_run_explains_and_goes_on_alike(algorithm, tmp_path):
    run = quick_run(algorithm, "welded-beam")
    run.save(tmp_path / "run.npz")
    again = explorer.load(tmp_path / "run.npz")
    assert (again.spec, again.objectives) == (run.spec, run.objectives)
    for number in range(1, len(run) + 1):
        assert again.explain(number).equals(run.explain(number))
        model, original = (
            again.generation(number).decision.model,
            run.generation(number).decision.model,
        )
        assert model.keys() == original.keys()
        assert all(np.array_equal(model[key], original[key], equal_nan=True) for key in model)
    assert np.array_equal(explorer.continue_run(again, 1).F, explorer.continue_run(run, 1).F)


@pytest.mark.parametrize("name", ["age-moea-pp", "moead", "ts-moea-epf"])
def test_files_of_format_1_open_whole(name):
    """These files are never written again: every later version must pass with them."""
    run = explorer.load(RELEASED / f"{name}.npz")
    expected = json.loads((RELEASED / "expected.json").read_text())[name]
    assert (len(run), run.evaluations, run.spec.problem.name) == (6, 48, "welded-beam")
    assert run.solutions.X.sum() == pytest.approx(expected["sum of X"])
    assert run.F.tolist() == expected["front"]
    assert run.explain(6).reason.tolist() == expected["reasons"]
    for number in range(1, 7):
        selection = Selection.recorded(run, number)
        assert selection.again().decision.survived.tolist() == selection.decision.survived.tolist()
        assert explain_candidate(selection.pool, selection.decision, 0)


def test_a_python_problem_is_not_stored_but_can_be_given_again():
    problem = Toy(lambda x, y: (x, 1 - x + y))
    stored = quick_run("nsga-ii", problem).to_bytes()
    with pytest.raises(explorer.InputError, match="Pass it again"):
        explorer.continue_run(explorer.load(stored), 1)
    assert len(explorer.continue_run(explorer.load(stored, problem=problem), 1)) == 9


def test_truncated_foreign_and_newer_files_are_refused(run, tmp_path):
    whole = run.to_bytes()
    np.savez(foreign := io.BytesIO(), F=np.eye(3))
    for content, message in [
        (b"", "truncated"),
        (whole[: len(whole) // 2], "truncated"),
        (whole[:2000] + bytes(50) + whole[2050:], "damaged"),
        (foreign.getvalue(), "not a Pareto Explorer run"),
        (with_header(run, version=4), "format 4, newer"),
        (with_header(run, rules=["future"] * 8), "rule 'future'"),
        (rewritten(run, lambda a: a.pop("solutions.F")), "damaged"),
        (rewritten(run, lambda a: a["population.data"].fill(10**6)), "unknown member"),
        (rewritten(run, lambda a: a.update(bounds=np.array([print], dtype=object))), "numbers"),
    ]:
        with pytest.raises(explorer.InputError, match=message):
            explorer.load(content)
    with pytest.raises(explorer.InputError, match="No such file"):
        explorer.load(tmp_path / "absent.npz")


def test_a_file_that_unpacks_past_the_limit_is_refused(run):
    buffer = io.BytesIO(run.to_bytes())
    with zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding.npy", bytes(3 * 10**6))
    with pytest.raises(explorer.InputError, match="past the limit of 2 MB"):
        explorer.load(buffer.getvalue(), max_bytes=2 * 10**6)


def test_a_failed_save_leaves_the_old_file(run, tmp_path, monkeypatch):
    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "run.npz").write_bytes(b"old")
    monkeypatch.setattr(np.lib.format, "write_array", full_disk)
    with pytest.raises(explorer.InputError, match="No space left"):
        run.save(path)
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("run.npz", b"old")]


def test_the_cache_evicts_the_least_recently_used_and_never_a_named_run(tmp_path):
    runs = [quick_run("age-moea", "dtlz2", seed=seed) for seed in range(3)]
    library = Library(tmp_path, cache_bytes=int(2.5 * len(runs[0].to_bytes())))
    card = library.keep(runs[1], "../../mine")
    library.remember(runs[0])
    library.remember(runs[1])
    assert library.recall(runs[0].spec)
    library.remember(runs[2])
    assert [library.recall(each.spec) is not None for each in runs] == [True, False, True]
    assert Library(tmp_path).cards() == [card]
    assert np.array_equal(library.open(card.id).F, runs[1].F)
    with pytest.raises(explorer.InputError, match="not in this library"):
        library.open(f"../cache/{runs[0].spec.key}")
