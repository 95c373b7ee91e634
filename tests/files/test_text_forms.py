"""Each form in which people have their fronts as text."""

import io
import json
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from explorer import InputError
from explorer.files.reader import FrontWarning, read_front

pytestmark = pytest.mark.filterwarnings("error::explorer.files.reader.FrontWarning")

POINTS = [[0.5, -3.25], [1.5, 2.0], [1234.5, 0.001]]
ROWS = "0.5,-3.25\n1.5,2\n1234.5,1e-3\n"
PLAIN = "cost,mass\n" + ROWS
GERMAN = "cost;mass\n0,5;-3,25\n1,5;2\n1234,5;1e-3\n"


def read_with_warning(text, message, **options):
    with pytest.warns(FrontWarning) as caught:
        front = read_front(text, **options)
    assert any(message in str(warning.message) for warning in caught)
    return front


NAMED = {
    "commas": PLAIN,
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "   "),
    "spaces and tabs": "cost mass\n 0.5\t-3.25\n1.5  2\n1234.5 1e-3 \n",
    "space after comma": PLAIN.replace(",", ", "),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "quoted decimal commas": 'cost,mass\n"0,5","-3,25"\n"1,5",2\n"1234,5","0,001"\n',
    "thousands points": GERMAN.replace("1234", "1.234"),
    "thousands spaces": GERMAN.replace("1234", "1\u00a0234"),
    "thousands commas": PLAIN.replace("1234.5", '"1,234.5"'),
    "typeset minus": PLAIN.replace("-", "−"),
    "minus as brackets": PLAIN.replace("-3.25", "(3.25)"),
    "minus behind": GERMAN.replace("-3,25", "3,25-"),
    "full-width digits": PLAIN.replace("1.5", "１．５"),
    "Fortran exponent": PLAIN.replace("e-3", ".0D-03"),
    "CRLF": PLAIN.replace("\n", "\r\n"),
    "CR": PLAIN.replace("\n", "\r"),
    "CRCRLF": PLAIN.replace("\n", "\r\r\n"),
    "no last line end": PLAIN.rstrip(),
    "trailing separators": PLAIN.replace("\n", ",,\n"),
    "trailing separators in rows only": "cost,mass\n" + ROWS.replace("\n", ",\n"),
    "empty rows around": f"\n,\n{PLAIN},\n\n",
    "double spacing": PLAIN.replace("\n", "\n\n"),
    "title": f"Results of run 3, final\n\n{PLAIN}",
    "details above": f"Author,Ada\nSeed,42\n{PLAIN}",
    "sep line": f"sep=;\n{GERMAN}",
    "comments": f"# made 2024, 12, 3\n% 1,2\n{PLAIN}# end",
    "comment after a row": PLAIN.replace("2\n", "2 # knee\n"),
    "header in a comment": f"# {PLAIN}".replace(",", " "),
    "quoted": '"cost","mass"\n"0.5","-3.25"\n"1.5","2"\n"1234.5","1e-3"\n',
    "line break in a cell": 'cost,mass,note\n0.5,-3.25,"a\n\nb"\n1.5,2,5" bolt\n1234.5,1e-3,\n',
    "pandas index": pd.DataFrame(POINTS, [7, 2, 5], ["cost", "mass"]).to_csv(),
    "R write.csv": '"","cost","mass"\n"1",0.5,-3.25\n"2",1.5,2\n"3",1234.5,0.001\n',
    "R write.table": '"cost" "mass"\n"1" 0.5 -3.25\n"2" 1.5 2\n"3" 1234.5 0.001\n',
    "variables": "id,x1,cost,mass,CV\n1,.1,0.5,-3.25,0\n2,.2,1.5,2,0\n3,.3,1234.5,.001,0\n",
}
UNNAMED = {
    "no header": ROWS,
    "title only": f"My front\n{ROWS}",
    "numpy's print": str(np.array(POINTS)),
    "numpy's repr": repr(np.array(POINTS)),
    "tuples": "\n".join(str(tuple(point)) for point in POINTS),
    "JSON": json.dumps(POINTS),
    "MATLAB": "F = [0.5 -3.25; 1.5 2; 1234.5 1e-3];",
    "pandas without names": pd.DataFrame(POINTS).to_csv(),
}


@pytest.mark.parametrize("form", [*NAMED, *UNNAMED])
def test_form(form):
    front = read_front({**NAMED, **UNNAMED}[form].encode())
    assert front.F.tolist() == POINTS
    assert front.names == (["cost", "mass"] if form in NAMED else ["f1", "f2"])
    assert len(front.sets) == 1


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode(encoding):
    front = read_front(f"Größe,重量\n{ROWS}".encode(encoding))
    assert (front.names, front.F.tolist()) == (["Größe", "重量"], POINTS)


@pytest.mark.parametrize(
    ("names", "page"),
    [("Größe,Coût (€)", "cp1252"), ("Стоимость изделия,Масса конструкции", "cp1251")],
)
def test_a_code_page_is_guessed_aloud(names, page):
    front = read_with_warning(f"{names}\n{ROWS}".encode(page), page)
    assert (front.names, front.F.tolist()) == (names.split(","), POINTS)


def test_a_code_page_can_be_given():
    assert read_front(f"Čas,Síla\n{ROWS}".encode("cp1250"), encoding="cp1250").names[0] == "Čas"


def test_paths_text_and_open_files(tmp_path):
    path = tmp_path / "front.xlsx"  # the extension says nothing
    path.write_text(PLAIN)
    for source in (path, str(path), PLAIN, io.StringIO(PLAIN), io.BytesIO(PLAIN.encode())):
        assert read_front(source).F.tolist() == POINTS
    with pytest.raises(InputError, match="No such file"):
        read_front(tmp_path / "absent.csv")


def test_a_row_of_units_joins_the_names():
    assert read_front(f"cost,mass\n[EUR],kg\n{ROWS}").names == ["cost (EUR)", "mass (kg)"]


def test_optuna_export():
    text = (
        ",number,values_0,values_1,datetime_start,params_lr,params_kind,state\n"
        "0,0,0.5,3.0,2024-01-01 10:00:00,0.1,a,COMPLETE\n"
        "1,1,,,2024-01-01 10:00:01,0.2,a,FAIL\n"
        "2,2,0.7,0.1,2024-01-01 10:00:02,0.3,b,PRUNED\n"
        "3,3,1.5,2.0,2024-01-01 10:00:03,0.4,b,COMPLETE\n"
        "4,4,,,2024-01-01 10:00:04,0.5,b,RUNNING\n"
    )
    front = read_with_warning(text, "3 rows (lines 3–4, 6): the trial did not complete")
    assert (front.names, len(front.sets)) == (["values_0", "values_1"], 1)
    assert front.F.tolist() == [[0.5, 3], [1.5, 2]]


@pytest.mark.parametrize(
    "text",
    [
        "1 4\n2 3\n\n\n3 2\n4 1\n",
        "#\n1 4\n2 3\n# second\n3 2\n4 1\n#\n",
        "a,b\n1,4\n2,3\na,b\n3,2\n4,1\n",
        "a,b,run\n1,4,1.0\n3,2,2.0\n2,3,1.0\n4,1,2.0\n",
        "method,a,b\nours,1,4\nours,2,3\ntheirs,3,2\ntheirs,4,1\n",
        "% instance = 1\n% function eval_number | 2 objectives | 2 variables\n"
        "1 1 4 .1 .2\n% evaluations = 1\n2 2 3\n% instance = 2\n1 3 2\n5 4 1 .3 .4\n",
    ],
    ids=["blank", "comment", "header again", "numbers", "labels", "COCO"],
)
def test_sets_stay_separate(text):
    with warnings.catch_warnings(action="ignore", category=FrontWarning):
        front = read_front(text)
    assert not front.dropped
    assert [points.tolist() for points in front.sets] == [[[1, 4], [2, 3]], [[3, 2], [4, 1]]]
    assert front.only([1]).F.tolist() == [[3, 2], [4, 1]]


def test_a_grouping_column_can_be_chosen():
    front = read_front("a,b,load\n1,4,.5\n2,3,.7\n3,2,.5\n", ["a", "b"], group_by="load")
    assert (front.set_names, front.set_of.tolist()) == (("load 0.5", "load 0.7"), [0, 1, 0])


@pytest.mark.parametrize(
    "row", ["n/a,1", "#DIV/0!,1", ",1", "1,inf", "NaN,1", "ca. 3,1", "1,2,3", "7"]
)
@pytest.mark.parametrize("header", ["", "a,b\n"])
def test_a_bad_row_is_counted_with_its_line_even_if_it_is_the_first(row, header):
    first = 1 + bool(header)
    text = f"{header}{row}\n{ROWS}{row}\n{ROWS}"
    front = read_with_warning(text, f"Dropped 2 rows (lines {first}, {first + 4})")
    assert (front.F.tolist(), len(front.sets)) == (POINTS * 2, 1)


def test_a_short_row_among_spaces_is_dropped_rather_than_shifted():
    front = read_with_warning("1 2 3\n4 6\n7 8 9\n", "line 2", objectives=[0, 1])
    assert front.lines.tolist() == [1, 3]


@pytest.mark.parametrize(
    ("text", "message", "shape"),
    [
        ("name,a,b\np,1,2\nq,2,1\nTotal,3,3\n", "(line 4): it sums up", (2, 2)),
        ("a,b,m\n1,2,3 kg\n2,1,4 g\n", "text such as '3 kg'", (2, 2)),
        ("f1,f2,cost\n1,2,3\n2,1,4\n", "Not taken as objectives: 'cost'", (2, 2)),
        ("0,5,1\n1,4,2\n2,3,3\n3,2,4.5\n", "Not taken as objectives: 'column 0'", (4, 2)),
        ("5 1 1\n4 2 1\n3 3 2\n2 4 2\n", "may number the rows or sets", (4, 3)),
        (".1 .2 .3 .4\n.4 .3 .2 .1\n", "If some are variables", (2, 4)),
        ("1 4\n2 3\n\n3 2\n", "Line 3 is blank", (3, 2)),
        ("x1,x2,cost\n1,2,3\n2,1,4\n", "taken as objectives: 'x1', 'x2'", (2, 3)),
        ("a,b,CV\n1,2,0\n0,0,0.5\n", "1 infeasible row (line 3)", (2, 2)),
        ("total cost mass\n1 2\n2 1\n", "3 words cannot name 2 columns", (2, 2)),
        ("0,1\n.5,.5\n1.0,.0\n", "was read as a point", (3, 2)),
        ("0,1,2\n.5,.5,.5\n1.0,.0,.0\n", "names that pandas gives", (2, 3)),
        ("a;b\n1.234;0,5\n2.500;0,25\n", "'1.234' was read as 1234", (2, 2)),
    ],
)
def test_no_guess_is_silent(text, message, shape):
    assert read_with_warning(text, message).F.shape == shape


def test_an_ambiguous_number_needs_the_decimal_mark():
    text = "a;b\n1,234;5\n2,500;4\n"
    with pytest.raises(InputError, match=r"Line 2: '1,234' may mean 1234 or 1\.234"):
        read_front(text)
    assert read_front(text, decimal=",").F[:, 0].tolist() == [1.234, 2.5]
    assert read_front(text, decimal=".").F[:, 0].tolist() == [1234, 2500]


def test_the_user_can_say_whether_there_is_a_header():
    assert read_front(f"2020,2030\n{ROWS}", header=True).names == ["2020", "2030"]
    assert len(read_front("0,1,2\n.5,.5,.5\n", header=False).F) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "empty"),
        (b"a,b\n", "No row holds two numbers"),
        (b"1\n2\n3\n", "No row holds two numbers"),
        (b",a\n0,1.5\n1,2.5\n", "2 to 20 objectives, not 1"),
        (b"a,b\n0,5,1,5\n0,7,1,2\n", "both decimals and columns"),
        ((b"1.5 " * 30 + b"\n") * 25, "not 30"),
        (b"a,b\n1,inf\ninf,1\n", "No row is left"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "neither text nor"),
        (b"\xd0\xcf\x11\xe0", r"\.xls workbook"),
    ],
)
def test_a_refusal_names_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        read_front(content)


@given(
    F=arrays(
        float,
        st.tuples(st.integers(1, 8), st.integers(2, 5)),
        elements=st.floats(allow_nan=False, allow_infinity=False),
    ),
    style=st.sampled_from([",.", ";.", "\t.", " .", ";,", "\t,", " ,"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    title=st.sampled_from(["", "Front", "# 1 2 3"]),
    quote=st.sampled_from(["", '"']),
    trailing=st.booleans(),
    named=st.booleans(),
)
def test_any_matrix_comes_back_exactly(F, style, end, encoding, title, quote, trailing, named):
    separator, decimal = style
    rows = [[f"f{i + 1}" for i in range(F.shape[1])]] * named
    rows += [[f"{value:.17e}".replace(".", decimal) for value in row] for row in F]
    lines = [
        separator.join([quote + cell + quote for cell in row] + [""] * trailing) for row in rows
    ]
    front = read_front(end.join([title, *lines]).encode(encoding), range(F.shape[1]), [])
    np.testing.assert_array_equal(front.F, F)


PIECES = [*'012,;\t \n\n\n".-#%[]', "1.5", "1,234", "nan", "1e999", "f1", "run", "1,2\n", "3 4 5\n"]


@given(
    st.binary(max_size=60)
    | st.lists(st.sampled_from(PIECES), max_size=40).map("".join).map(str.encode)
)
def test_any_content_gives_a_finite_front_or_one_line_of_refusal(content):
    try:
        with warnings.catch_warnings(action="ignore", category=FrontWarning):
            front = read_front(content)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert np.isfinite(front.F).all()
        assert sum(map(len, front.sets)) == len(front.lines) == len(front.F) > 0
