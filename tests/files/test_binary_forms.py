"""Workbooks, arrays, packed files, and the limits."""

import gzip
import io
import lzma
import pickle
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

import explorer
from explorer import InputError
from explorer.files.reader import FrontWarning, read_front
from explorer.limits import MAX_FILE_BYTES, MAX_FILE_ROWS
from explorer.problems.formulas import problem_from_toml

F = np.array([[0.5, -3.25], [1.234, 2.0], [1234.5, 0.001]])
TEXT = b"0.5 -3.25\n1.234 2\n1234.5 0.001\n"


def written(save, *args, **kwargs):
    file = io.BytesIO()
    save(file, *args, **kwargs)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


FORMS = {
    "xlsx": workbook(notes=[["Read me"]], data=[["Title"], [], ["a", "b"], *F.tolist()]),
    "xlsx with an offset": workbook(data=[[], *([None, *row] for row in F.tolist())]),
    "npy": written(np.save, F),
    "npy in column order": written(np.save, np.asfortranarray(F).astype(">f8")),
    "npy of records": written(np.save, np.rec.fromarrays([[*"abc"], *F.T], names="id,a,b")),
    "npz": written(np.savez, F, seed=1),
    "npz with X": written(np.savez_compressed, X=np.ones((3, 4)), F=F),
    "mat": written(scipy.io.savemat, {"n": 3, "s": {"a": 1}, "t": "text", "result": F}),
    "mat compressed": written(
        scipy.io.savemat, {"PopDec": F + 1, "PopObj": F}, do_compression=True
    ),
    "gzip": gzip.compress(TEXT, mtime=0),
    "gzip of npy": gzip.compress(written(np.save, F), mtime=0),
    "xz": lzma.compress(TEXT, preset=0),
    "zip": zipped({"front.txt": TEXT}),
}


@pytest.mark.parametrize("form", FORMS)
def test_form(form):
    front = read_front(FORMS[form])
    np.testing.assert_array_equal(front.F, F)
    assert not front.warnings


@pytest.mark.parametrize("dtype", ["u1", "i2", "i8", "f4"])
def test_mat_of_any_number_type(dtype):
    matrix = np.array([[1, 2], [3, 4]], dtype)
    assert read_front(written(scipy.io.savemat, {"A": matrix})).F.tolist() == matrix.tolist()


def test_a_stack_of_matrices_is_a_stack_of_sets():
    np.testing.assert_array_equal(read_front(written(np.save, [F, F + 1])).sets, [F, F + 1])


def test_a_worksheet_keeps_names_sets_and_row_numbers():
    data = workbook(data=[["a", "b"], [1, 4], ["#DIV/0!", 3], ["2,5", 3], [], [3, 2], [4, 1]])
    with pytest.warns(FrontWarning):
        front = read_front(data)
    assert front.dropped == (("'a' is not a finite number", (3,)),)
    assert [points.tolist() for points in front.sets] == [[[1, 4], [2.5, 3]], [[3, 2], [4, 1]]]


def test_a_saved_run_gives_its_final_front_with_names_and_directions():
    text = "variables.x = [0, 1]\nobjectives.cost = 'x^2'\nobjectives.gain.maximise = 'x'"
    run = explorer.run("nsga-ii", problem_from_toml(text), pop_size=8, generations=2)
    front = read_front(run.to_bytes())
    assert front.objectives == run.objectives
    np.testing.assert_array_equal(front.F, np.hstack([run.X**2, run.X]))


def test_one_of_several_tables_must_be_named():
    data = written(np.savez, before=F + 1, after=F)
    with pytest.raises(InputError, match="several tables: 'before', 'after'"):
        read_front(data)
    np.testing.assert_array_equal(read_front(data, sheet="after").F, F)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (written(np.save, np.array([[1, None]] * 2), allow_pickle=True), "never loaded"),
        (pickle.dumps(F), "never loaded"),
        (written(np.save, F[0]), r"shape is \(2,\)"),
        (written(np.save, F * 1j), "real numbers"),
        (written(scipy.io.savemat, {"s": "text", "z": F * 1j}), "holds no matrix"),
        (written(scipy.io.savemat, {"F": F}, format="4"), "version 4 .mat"),
        (b"MATLAB 7.3 MAT-file".ljust(126) + b"IM", "-v7"),
        (zipped({"a": TEXT, "b": TEXT}), "archive of 2 files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        read_front(content)


@pytest.mark.parametrize("form", FORMS)
def test_a_file_cut_short_is_refused(form):
    with pytest.raises(InputError, match="cut short"):
        read_front(FORMS[form][:-10])


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(st.sampled_from(list(FORMS)), st.integers(0, 5000), st.integers(0, 255))
def test_a_damaged_file_is_read_or_refused_but_never_a_crash(form, position, byte):
    content = bytearray(FORMS[form])
    content[position % len(content)] = byte
    try:
        assert np.isfinite(read_front(bytes(content)).F).all()
    except InputError as error:
        assert len(str(error).splitlines()) == 1


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        read_front(path)


@pytest.mark.parametrize(
    "pack",
    [
        lambda data: gzip.compress(data, 1),
        lambda data: lzma.compress(data, preset=0),
        lambda data: zipped({"F.npy": data}),
        lambda data: written(
            scipy.io.savemat, {"F": np.frombuffer(data, "u1")}, do_compression=True
        ),
    ],
    ids=["gzip", "xz", "npz", "mat"],
)
def test_a_small_file_that_unpacks_past_the_limit_is_refused(pack):
    with pytest.raises(InputError, match=r"Unpacked.*50 MB"):
        read_front(pack(bytes(MAX_FILE_BYTES + 1)))


@pytest.mark.parametrize(
    "make",
    [
        lambda rows: b"a b\n" + b"1 2\n" * rows,
        lambda rows: written(np.save, np.ones((rows, 2), "u1")),
        lambda rows: zipped({"xl/workbook.xml": "", "xl/worksheets/a.xml": "</row>" * 2 * rows}),
    ],
    ids=["text", "npy", "xlsx"],
)
def test_too_many_rows_are_refused(make):
    with pytest.raises(InputError, match="500,000 rows"):
        read_front(make(MAX_FILE_ROWS + 1))


def test_the_row_limit_itself_is_read():
    assert len(read_front(b"Title\na b\n" + b"1 2\n" * MAX_FILE_ROWS).F) == MAX_FILE_ROWS
