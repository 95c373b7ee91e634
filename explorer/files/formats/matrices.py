"""Reading NumPy's .npy and .npz files, and making a sheet of any matrix."""

import io
import math
import zipfile
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from explorer.files.sheet import Column, NoTableError, Sheet, check_size
from explorer.files.unpacking import check_bytes, reading, unpacked_size

NPY_MAGIC = npy.MAGIC_PREFIX


def read_npy(data: bytes) -> NDArray[Any] | None:
    """The array in `data`, or None if it is pickled: unpickling would run the file's code."""
    with reading("NumPy"):
        file = io.BytesIO(data)
        is_first_version = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            return None
        check_bytes(math.prod(shape) * dtype.itemsize, "The array")
        return npy.read_array(io.BytesIO(data), allow_pickle=False)


def read_npz(archive: zipfile.ZipFile) -> dict[str, NDArray[Any] | None]:
    check_bytes(unpacked_size(archive), "Unpacked, the file")
    with reading(".npz"):
        return {
            name.removesuffix(".npy"): read_npy(archive.read(name))
            for name in archive.namelist()
            if name.endswith(".npy")
        }


def sheet_of_array(array: NDArray[Any] | None) -> Sheet:
    """A matrix, a stack of matrices (one a set), or records with named fields, as a sheet."""
    if array is None:
        raise NoTableError(
            "It holds pickled Python objects, which are never loaded. Save an array of numbers."
        )
    if array.dtype.names and array.ndim == 1 and array.size:
        check_size(len(array), len(array.dtype.names))
        fields = [name for name in array.dtype.names if array[name].ndim == 1]
        if not fields:
            raise NoTableError("Its fields are not single values. Save a matrix.")
        return Sheet.of_columns([_column(name, array[name]) for name in fields])
    if array.dtype.kind not in "iuf":
        raise NoTableError(f"It holds values of type {array.dtype}. Save an array of real numbers.")
    if array.ndim not in (2, 3) or array.shape[-1] < 2 or not array.size:
        raise NoTableError(f"Its shape is {array.shape}. Save a matrix with one point a row.")
    check_size(math.prod(array.shape[:-1]), array.shape[-1])
    points = array.reshape(-1, array.shape[-1])
    rows = np.arange(len(points))
    return Sheet(
        tuple(_column("", column) for column in points.T), rows + 1, rows // array.shape[-2]
    )


def _column(name: str, values: NDArray[Any]) -> Column:
    if values.dtype.kind in "iuf":
        with np.errstate(all="ignore"):
            return Column(name, values.astype(np.float64))
    with reading("NumPy"):
        cells = values.tolist()
    text = [
        cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell) for cell in cells
    ]
    return Column(name, np.full(len(values), np.nan), text)
