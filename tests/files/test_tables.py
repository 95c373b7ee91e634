import csv
import io

import numpy as np
import pandas as pd
import pytest

from explorer.files.writing.tables import csv_bytes


def cells(data, delimiter=","):
    rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=delimiter)
    return [cell for row in rows for cell in row]


def test_numbers_come_back_bit_for_bit():
    values = np.random.default_rng(1).normal(size=50) * np.logspace(-200, 200, 50)
    assert [float(cell) for cell in cells(csv_bytes(pd.DataFrame({"f": values})))[1:]] == [*values]


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "a;=1", "a\n=1"])
def test_no_text_starts_a_formula_whatever_the_spreadsheets_separator(text, delimiter):
    frame = pd.DataFrame({text: [text], "kind": pd.Categorical([text]), "last": [1]})
    found = cells(csv_bytes(frame), delimiter)
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in found)
    assert frame.iloc[0, 0] == text


def test_plain_text_missing_values_and_numbers_among_text_are_left_alone():
    frame = pd.DataFrame({"Größe": ["a-b", None, -1.5], "n": pd.array([1, None, -3], "Int64")})
    assert csv_bytes(frame) == "Größe,n\r\na-b,1\r\n,\r\n-1.5,-3\r\n".encode("utf-8-sig")
