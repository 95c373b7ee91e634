"""Stores that are damaged, read-only or outdated: read right, or made again, or refused."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import explorer
from explorer.errors import InputError
from explorer.runs.library import Library
from explorer.studies.compute import compute
from explorer.studies.store import Store
from explorer.studies.study_file import parse_study, read_study
from tests.oracles import quick_run

TINY = "algorithms = 'nsga-ii'\nseeds = 1\npop_size = 6\ngenerations = 2\n"


def flips(data, count):
    """Random bits, and every bit of the last entry but one of the zip's directory."""
    entry = data.rfind(b"PK\x01\x02", 0, data.rfind(b"PK\x01\x02"))
    chosen = np.random.default_rng(1).choice(8 * len(data), count, replace=False).tolist()
    for bit in [*chosen, *range(8 * entry, 8 * (entry + 46))]:
        damaged = bytearray(data)
        damaged[bit // 8] ^= 1 << bit % 8
        yield bytes(damaged)


def only_cell(study):
    return study.task(*next(study.places())).cell


def test_a_run_with_a_flipped_bit_is_whole_or_refused():
    data = quick_run("age-moea-ii", "zdt1", pop_size=6, generations=2).to_bytes()
    whole, refused = explorer.load(data).to_bytes(), 0
    for damaged in flips(data, 250):
        try:
            assert explorer.load(damaged).to_bytes() == whole
        except InputError:
            refused += 1
    assert refused > 200


def test_a_cell_with_a_flipped_bit_is_whole_or_run_again(tmp_path):
    cell, store = only_cell(parse_study(f"{TINY}problems = 'zdt1'")), Store(tmp_path)
    outcome = compute(cell)
    store.write(cell, outcome)
    found = []
    for damaged in flips(store.path(cell).read_bytes(), 1500):
        store.path(cell).write_bytes(damaged)
        found.append(store.read(cell, fronts=True))
    assert found.count(None) > 1000
    for each in filter(None, found):
        assert each.readings == outcome.readings
        assert np.array_equal(each.fronts["run"], outcome.fronts["run"])


@pytest.mark.parametrize("library", ["scipy", "autograd"])
def test_another_version_is_run_again_but_an_unrecorded_one_is_not(tmp_path, library):
    cell, store, cache = (
        only_cell(parse_study(f"{TINY}problems = 'zdt1'")),
        Store(tmp_path),
        Library(tmp_path),
    )
    outcome, run, now = compute(cell), quick_run("nsga-ii", "zdt1"), cell.spec.versions
    wanted = run.spec
    without = {name: version for name, version in now.items() if name != library}
    for versions, usable in ((now, True), (without, True), (now | {library: "0.1"}, False)):
        earlier = replace(cell, spec=replace(cell.spec, versions=versions))
        assert earlier.key == cell.key
        store.write(earlier, outcome)
        run.spec = replace(wanted, versions=versions)
        cache.remember(run)
        assert (store.read(cell) is not None, cache.recall(wanted) is not None) == (usable, usable)


PROBLEM = """
import numpy as np, shift_helper
from pymoo.core.problem import Problem

class Shifted(Problem):
    def __init__(self):
        super().__init__(n_var=1, n_obj=2, xl=0, xu=1)

    def _evaluate(self, X, out):
        out["F"] = np.column_stack([X, 1 - X]) + shift_helper.SHIFT
"""


def test_an_edit_of_a_helper_reaches_a_worker_that_stays_and_outdates_its_cells(tmp_path):
    from explorer.studies.running.cluster import work

    (tmp_path / "problem.py").write_text(PROBLEM)
    (tmp_path / "study.toml").write_text(TINY + "problems = [{file = 'problem.py:Shifted'}]")
    store, cells = Store(tmp_path / "cells"), []
    for shift in (10, 20):
        (tmp_path / "shift_helper.py").write_text(f"SHIFT = {shift}")
        cells.append(cell := only_cell(read_study(tmp_path / "study.toml")))
        assert store.read(cell) is None
        store.write(cell, work(cell))
        assert np.allclose(store.read(cell).fronts["run"][-1].sum(axis=1), 1 + 2 * shift)
    assert "changed during the study" in work(cells[0])


def test_a_read_only_cache_is_read_and_its_loss_is_said_once(tmp_path, monkeypatch, capsys):
    cache, (kept, new) = Library(tmp_path), (quick_run("nsga-ii", "zdt1", seed=s) for s in (1, 2))
    cache.remember(kept)
    opening = Path.open

    def refuse(*arguments, **options):
        raise OSError(30, "Read-only file system")

    for name in ("unlink", "touch", "mkdir"):  # permissions would not stop root
        monkeypatch.setattr(Path, name, refuse)
    monkeypatch.setattr(
        Path, "open", lambda p, mode="r": (opening if "r" in mode else refuse)(p, mode)
    )
    assert np.array_equal(cache.recall(kept.spec).F, kept.F)
    assert cache.recall(new.spec) is None
    cache.remember(new)
    cache.remember(new)
    assert capsys.readouterr().err.count("Runs are not cached") == 1


@pytest.mark.slow
def test_a_damaged_cache_of_compiled_code_is_compiled_anew(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    code = "from explorer.geometry.lp.surface import *; print(lp_norm(np.array([3, 4]), 2))"
    for _ in range(2):
        assert (
            subprocess.run([sys.executable, "-c", code], capture_output=True).stdout.strip()
            == b"5.0"
        )
        assert [index.write_bytes(b"") for index in tmp_path.rglob("*.nbi")]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (f"problems = {['dtlz2'] * 10_000}\nn_obj = {[3] * 50_000}", "'3' comes 50000 times"),
        (f"problems = {['dtlz2'] * 10_000}\nn_obj = {list(range(2, 21))}", "190,000 problems"),
        ("problems = ['dtlz2', 'zdt1']\nn_obj = [2, 3, 4]", "4 cells, past the limit of 3"),
    ],
    ids=["repeats", "problems", "cells"],
)
def test_a_study_is_counted_before_it_is_expanded(lines, message, monkeypatch):
    monkeypatch.delattr("explorer.studies.study_file.get_problem")
    with pytest.raises(InputError, match=message):
        parse_study(TINY + lines, max_cells=3)
