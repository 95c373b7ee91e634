"""JSON, Parquet and MATLAB's structs: round trips, limits and damage."""

import io
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from explorer.errors import InputError
from explorer.files.reader import Reading
from explorer.limits import MAX_FILE_NESTING, MAX_FILE_ROWS

read = Reading().front


def frame(F):
    return pd.DataFrame(F, columns=[f"f{j + 1}" for j in range(F.shape[1])])


def as_json(value):
    return json.dumps(value).encode()


def as_mat(value, **options):
    file = io.BytesIO()
    scipy.io.savemat(file, value, do_compression=True, **options)
    return file.getvalue()


def struct_array(F):
    records = np.empty(len(F), dtype=[("Position", "O"), ("Cost", "O")])
    for k, row in enumerate(F):
        records[k] = np.array([k, 0.5]), row[:, None]
    return records


FORMS = {
    "matrix": lambda F: as_json(F.tolist()),
    "records": lambda F: as_json(frame(F).to_dict("records")),
    "columns": lambda F: as_json(frame(F).to_dict("list")),
    "pandas by column": lambda F: as_json(frame(F).to_dict()),
    "pandas by index": lambda F: as_json(frame(F).to_dict("index")),
    "pandas split": lambda F: as_json(frame(F).to_dict("split")),
    "lines": lambda F: b"\n".join(as_json({"x": [0, 1], "objectives": f}) for f in F.tolist()),
    "deep": lambda F: as_json({"a": {"seed": 1, "result": {"F": F.tolist(), "X": F.tolist()}}}),
    "named solutions": lambda F: as_json(
        {f"s{k}": {"values": f} for k, f in enumerate(F.tolist())}
    ),
    "parquet": lambda F: frame(F).to_parquet(),
    "parquet of vectors": lambda F: pd.DataFrame({"objectives": list(F), "tag": "a"}).to_parquet(),
    "struct": lambda F: as_mat({"result": {"objs": F, "decs": F, "seed": 3}}),
    "struct array": lambda F: as_mat({"rep": struct_array(F), "lb": np.zeros(2)}),
}
FRONTS = st.tuples(st.integers(2, 12), st.integers(2, 6)).flatmap(
    lambda shape: arrays(float, shape, elements=st.floats(-1e300, 1e300), unique=True)
)


@pytest.mark.parametrize("form", FORMS)
@settings(derandomize=True, deadline=None, max_examples=20, database=None)
@given(F=FRONTS)
def test_a_front_comes_back_to_the_bit(form, F):
    assert np.array_equal(read(FORMS[form](F)).F, F)


F = np.random.default_rng(1).random((6, 3))


@pytest.mark.parametrize("form", FORMS)
def test_a_file_cut_short_is_refused_by_its_format(form):
    data = FORMS[form](F)
    kind = "Parquet" if "parquet" in form else ".mat" if "struct" in form else "JSON"
    for end in np.random.default_rng(2).integers(135 if kind == ".mat" else 12, len(data) - 1, 25):
        if form == "lines" and b"\n" in data[end - 1 : end + 1]:
            continue  # whole lines are a whole file
        with pytest.raises(InputError, match=f"{kind} file is damaged or cut short"):
            read(data[:end])


@pytest.mark.parametrize(
    "data",
    [
        as_mat({"F": F}),
        as_mat({"rep": struct_array(F)}),
        frame(F).to_parquet(write_page_checksum=True),
    ],
    ids=["matrix", "struct array", "parquet"],
)
def test_a_flipped_bit_is_harmless_or_refused(data):
    # Parquet's footer has no checksum, so only its pages are damaged here.
    end = (
        len(data) - 8 - int.from_bytes(data[-8:-4], "little") if data[:4] == b"PAR1" else len(data)
    )
    refused = 0
    for bit in np.random.default_rng(3).choice(8 * end, 600, replace=False):
        damaged = bytearray(data)
        damaged[bit // 8] ^= 1 << bit % 8
        try:
            assert np.array_equal(read(bytes(damaged)).F, F)
        except InputError:
            refused += 1
    assert refused > 200


def test_a_list_of_generations_is_one_table_with_sets():
    log = [{"gen": g, "hv": 0.5, "F": (F / g).tolist(), "X": F.tolist()} for g in (1, 2, 3)]
    for data in (as_json(log), as_json({"history": log}), b"\n".join(map(as_json, log))):
        front = read(data)
        assert np.array_equal(front.sets, [F / g for g in (1, 2, 3)])
        assert front.other_columns["gen"].tolist() == [1] * 6 + [2] * 6 + [3] * 6


def test_json_lines_keep_their_numbers_and_a_null_drops_its_row():
    front = read(b'{"f": [1, 2]}\n\n{"f": null}\n{"f": [2, 1], "note": "[[{"}\n')
    assert (front.lines.tolist(), front.dropped[0].lines) == ([1, 4], (3,))


def test_several_tables_must_be_chosen_among():
    data = as_json({"nsga": F.tolist(), "spea": (2 * F).tolist()})
    with pytest.raises(InputError, match="several tables: 'nsga', 'spea'"):
        read(data)
    assert np.array_equal(Reading(sheet="spea").front(data).F, 2 * F)


def nested_struct(depth):
    return {"F": F} if depth == 0 else {"inner": nested_struct(depth - 1)}


def sparse_workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD400000"] = 1, 2
    book.save(file)
    assert zipfile.ZipFile(file).testzip() is None
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"[" * 100_000, f"nested more than {MAX_FILE_NESTING}"),
        (lambda: b'{"a":' * 21 + b"1" + b"}" * 21, "nested more than"),
        (lambda: as_mat(nested_struct(MAX_FILE_NESTING)), "nested more than"),
        (lambda: b"[" + b"[1,2]," * MAX_FILE_ROWS + b"[1,2]]", "500,000 rows"),
        (lambda: frame(np.zeros((MAX_FILE_ROWS + 1, 2))).to_parquet(), "500,000 rows"),
        (lambda: as_json([{f"k{k}": 1} for k in range(20_000)]), "10,000 columns"),
        (lambda: b'{"note": "no numbers"}', "holds no table"),
        (lambda: b"[[1 2]\n [3 4", "cut short"),
        (sparse_workbook, "10,000 columns"),
    ],
)
def test_limits_are_named(make, message):
    with pytest.raises(InputError, match=message):
        read(make())
