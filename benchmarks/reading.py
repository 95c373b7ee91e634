"""Reading, filtering and fitting large fronts, and refusing files past the limits.

Every point lies on the unit sphere, so none is dominated: the worst case for the filter.
"""

import gzip
import io
import lzma
from collections.abc import Callable
from functools import partial

import numpy as np
import openpyxl
import pandas as pd

from benchmarks.report import Report, seconds
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.files.reader import read_front
from explorer.files.summary import summarise
from explorer.limits import MAX_FILE_BYTES, MAX_FILE_ROWS
from explorer.problems.formulas import problem_from_toml

ROWS = 200_000


def sphere(rows: int, n_obj: int) -> Floats:
    points = np.abs(np.random.default_rng(1).normal(size=(rows, n_obj)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def as_text(F: Floats, separator: str = ",") -> bytes:
    file = io.BytesIO()
    names = separator.join(f"f{j + 1}" for j in range(F.shape[1]))
    np.savetxt(file, F, "%.15g", separator, header=names, comments="")
    return file.getvalue()


def as_workbook(F: Floats) -> bytes:
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in F.tolist():
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def fitting(data: bytes, repeats: int = 3) -> float:
    def work() -> None:
        fit = summarise(read_front(data)).fit
        if fit is None or abs(fit.p - 2) > 0.05:
            raise RuntimeError("The sphere was not found.")

    return seconds(work, repeats=repeats)


def refusing(attempt: Callable[[], object]) -> float:
    def work() -> None:
        try:
            attempt()
        except InputError:
            return
        raise RuntimeError("It was not refused.")

    return seconds(work)


def oversized() -> dict[str, bytes]:
    rows = as_text(sphere(50_000, 3))
    large = rows * (MAX_FILE_BYTES // len(rows) + 1)
    return {
        "more than 50 MB": large,
        "gzip that unpacks to more than 50 MB": gzip.compress(large, 1),
        "xz that unpacks to more than 50 MB": lzma.compress(large, preset=0),
        "500,001 rows": as_text(sphere(MAX_FILE_ROWS + 1, 3)),
        "1.4 million rows": b"1 2\n" * 1_400_000,
        "12 million rows": b"1 2\n" * 12_000_000,
    }


def main() -> None:
    report = Report("Reading fronts")
    fitting(as_text(sphere(25_000, 4)), 1)  # so that the kernels are compiled
    for n_obj in (2, 3):
        small, large = (fitting(as_text(sphere(rows, n_obj))) for rows in (ROWS // 10, ROWS))
        report.at_most(f"read, filter and fit {ROWS:,} rows, {n_obj} objectives", large, 3, " s")
        report.at_most("  the same, against a tenth of the rows", large / small, 13, "×")
    german = as_text(sphere(ROWS, 3), ";").replace(b".", b",")
    report.at_most("  3 objectives, with decimal commas", fitting(german), 3, " s")
    for n_obj in (5, 10):
        report.at_most(f"  {n_obj} objectives", fitting(as_text(sphere(ROWS, n_obj))), 3, " s")
    report.at_most("  3 objectives, as .xlsx", fitting(as_workbook(sphere(ROWS, 3))), 3, " s")
    table = pd.DataFrame(sphere(ROWS, 3), columns=["f1", "f2", "f3"])
    forms = {
        "JSON": table.to_json(orient="records", double_precision=15).encode(),
        "JSON Lines": table.to_json(orient="records", double_precision=15, lines=True).encode(),
        "Parquet": table.to_parquet(),
    }
    for form, data in forms.items():
        report.at_most(f"  3 objectives, as {form}", fitting(data), 3, " s")
    for what, data in oversized().items():
        report.at_most(f"refuse {what}", refusing(partial(read_front, data)), 1, " s")
    for what, formula in (("9^9^9", "9^9^9"), ("1,000 nested brackets", "(" * 1000)):
        text = f"variables.x = [0, 1]\nobjectives = {{ a = 'x', b = '{formula}' }}"
        report.note(f"refuse {what}", 1000 * refusing(partial(problem_from_toml, text)), " ms")
    report.finish()


if __name__ == "__main__":
    main()
