import json

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from explorer import InputError
from explorer.files.reader import Reading, as_front, read_front

TABLE = "yield,cost,mass\n1,1,5\n2,2,5\n3,3,5\n"


@pytest.mark.filterwarnings("ignore::explorer.files.reader.FrontWarning")
def test_files_of_other_projects(shared):
    folder = shared / "fronts"
    for expected in json.loads((folder / "expected.json").read_text()):
        name = expected["file"]
        fronts = [read_front(folder / name, expected["objective_columns"])]
        if name != "borg_lake_DPS.resultfile":  # nothing in it tells variables from objectives
            fronts.append(read_front(folder / name))
        for front in fronts:
            assert front.F.shape == (expected["rows"], expected["n_obj"]), name
            assert len(front.sets) == expected["sets"], name
            np.testing.assert_allclose(front.F.sum(axis=0), expected["column_sums"], err_msg=name)


@pytest.mark.parametrize("maximise", ["yield", ["YIELD"], [0], 0, [False, True]])
def test_maximised_objectives_keep_their_signs(maximise):
    front = read_front(TABLE, ["cost", 0], maximise)
    assert front.objectives.labels == ("cost", "yield (max)")
    assert front.F.tolist() == [[1, 1], [2, 2], [3, 3]]
    assert front.best.tolist() == [[1, -1], [2, -2], [3, -3]]


def test_an_exported_label_marks_a_maximised_objective():
    front = read_front("gain (max),cost\n1,2\n")
    assert (front.names, front.objectives.maximise) == (["gain", "cost"], (True, False))


def test_columns_with_one_name_are_told_apart():
    assert read_front("a,a\n1,2\n").names == ["a", "a (column 1)"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objectives": ["yeild", "cost"]}, "Did you mean 'yield'"),
        ({"objectives": [0, 3]}, "from 0 to 2"),
        ({"objectives": [0, "yield"]}, "chosen twice"),
        ({"objectives": "cost"}, "not 1"),
        ({"objectives": [0, 1], "maximise": "mass"}, "not an objective"),
        ({"maximise": [True]}, "each of the 3"),
        ({"decimal": ";"}, "decimal mark"),
        ({"encoding": "klingon"}, "Unknown encoding"),
    ],
)
def test_a_wrong_choice_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        read_front(TABLE, **options)


@given(arrays(int, st.tuples(st.integers(1, 12), st.integers(2, 5)), elements=st.integers(2, 4)))
def test_dominated_points_and_duplicates_agree_with_brute_force(F):
    front = read_front("".join(" ".join(map(str, row)) + "\n" for row in F), range(F.shape[1]))
    assert front.dominated.tolist() == [
        any((other <= row).all() and (other < row).any() for other in F) for row in F
    ]
    assert front.duplicate.tolist() == [row in F[:i].tolist() for i, row in enumerate(F.tolist())]


@pytest.mark.parametrize(("n_obj", "levels"), [(4, 10**9), (6, 12), (10, 10**9), (5, 3)])
def test_the_filter_for_large_fronts_agrees_with_moocore(n_obj, levels):
    random = np.random.default_rng(n_obj)
    F = random.dirichlet(np.ones(n_obj), 24_000) * random.uniform(1, 1.3, (24_000, 1))
    F = np.c_[np.round(levels * F[:, :-1]), F[:, -1]]
    F = np.vstack([F, F[:500]])
    expected = ~moocore.is_nondominated(F, keep_weakly=True)
    assert 10 < expected.sum() < len(F) - 10
    assert np.array_equal(as_front(F).dominated, expected)


@pytest.mark.parametrize(
    "odd", ["", "\n", "# note\n", "1,\n", "1,nan\n", "1,2,3\n", "1-,1e\n", "-0,+.5\n"]
)
def test_a_long_table_is_read_like_a_short_one(odd, monkeypatch):
    rows = [f"{a!r},{b!r}\n" for a, b in np.random.default_rng(1).normal(size=(3000, 2)).tolist()]
    text = "".join(["title\na,b\n", *rows[:2500], odd, *rows[2500:]])
    quick = Reading().front(text)
    monkeypatch.setattr("explorer.files.formats.plain_rows.HEAD_LINES", 10**6)
    full = Reading().front(text)
    for name in ("F", "lines", "set_of"):
        assert np.array_equal(getattr(quick, name), getattr(full, name))
    assert (quick.remarks, quick.dropped) == (full.remarks, full.dropped)


@pytest.mark.parametrize("label", ["gain (MAX)", "gain(max)", "gain （max）"])
def test_the_mark_of_a_maximised_objective_may_be_spelled_otherwise(label):
    front = read_front(f"{label},cost\n1,2\n3,2\n")
    assert front.objectives.labels == ("gain (max)", "cost")
    assert front.best.tolist() == [[-3, 2]]


def test_a_point_before_an_exponent_is_no_thousands_mark():
    front = read_front("price;mass\n2.005E+03;1,5\n1900;2,5\n")
    assert front.F.tolist() == [[2005, 1.5], [1900, 2.5]]
