"""Reading MATLAB's .mat files (level 5: `save -v6` and `-v7`): matrices, structs and cells.

`scipy.io.loadmat` can crash the interpreter on a damaged file and unpacks without limit, which
will not do for uploads. The layout is that of MathWorks' "MAT-File Format".
"""

import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from explorer.errors import InputError
from explorer.files.sheet import check_nesting, check_size
from explorer.files.unpacking import byte_limit, check_bytes, reading

MAT_MAGIC = b"MATLAB "

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT = 1, 2
_NUMERIC_CLASSES = range(6, 16)
_COMPLEX, _LOGICAL = 0x0800, 0x0200
_TYPES = (None, "i1", "u1", "i2", "u2", "i4", "u4", "f4", None, "f8", None, None, "i8", "u8")
_MAX_VARIABLES = 1_000


def is_level_4(data: bytes) -> bool:
    """Whether it starts as `save -v4` does: a type code, two sizes, a flag and a name's length."""
    if len(data) < 22:
        return False
    for order, machine in (("<", 0), (">", 1000)):
        code, rows, columns, imaginary, name = struct.unpack_from(f"{order}5i", data)
        sized = min(rows, columns) > 0 and imaginary in (0, 1) and 1 < name < 65
        if sized and code - machine in range(53):
            return True
    return False


def read_mat(data: bytes) -> dict[str, Any]:
    """The variables by name: arrays, a dict for a struct, and a list for a cell or struct array."""
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("This is a version 7.3 .mat file. Save it with save(file, 'F', '-v7').")
    order = "<" if data[126:128] == b"IM" else ">"
    variables: dict[str, Any] = {}
    unpacked = 0
    with reading(".mat"):
        body = memoryview(data)[_HEADER_BYTES:]
        for kind, content in islice(_elements(body, order), _MAX_VARIABLES):
            if kind == _COMPRESSED:
                stream = zlib.decompressobj()
                content = memoryview(stream.decompress(content, byte_limit() + 1 - unpacked))
                unpacked += len(content)
                check_bytes(unpacked, "Unpacked, the file")
                if not stream.eof:  # only its end has the checksum
                    raise EOFError
                kind, content = next(_elements(content, order))
            name, value = _variable(content, order, 1) if kind == _MATRIX else ("", None)
            if name and value is not None:  # MATLAB keeps the state of objects under no name
                variables[name] = value
    return variables


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and content of each data element."""
    position = 0
    while position < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        if kind >> 16:  # the small form packs type, size and content into eight bytes
            yield kind & 0xFFFF, data[position + 4 : position + 4 + (kind >> 16)]
            position += 8
        elif position + 8 + size > len(data):
            raise EOFError
        else:
            yield kind, data[position + 8 : position + 8 + size]
            position += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _variable(content: memoryview, order: str, depth: int) -> tuple[str, Any]:
    """Its name and value. The value is None for text, objects, and sparse or complex matrices."""
    check_nesting(depth)
    if not len(content):
        return "", None
    parts = _elements(content, order)
    [flags] = struct.unpack_from(f"{order}I", next(parts)[1])
    kind = flags & 0xFF
    if kind not in (_CELL, _STRUCT, *_NUMERIC_CLASSES) or flags & _COMPLEX:
        return "", None
    (_, dimensions), (_, name) = islice(parts, 2)
    shape, title = np.frombuffer(dimensions, f"{order}i4").tolist(), bytes(name).decode()
    if kind in _NUMERIC_CLASSES:
        code, numbers = next(parts)
        if _TYPES[code] is None:
            raise TypeError
        values = np.frombuffer(numbers, f"{order}{_TYPES[code]}").reshape(shape, order="F")
        return title, _matrix(values.astype(bool) if flags & _LOGICAL else values, depth)
    count = math.prod(shape)
    check_size(count)
    fields = _field_names(parts, order) if kind == _STRUCT else [""]
    items = [_variable(part, order, depth + 1)[1] for _, part in parts]
    if len(items) != count * len(fields):
        raise EOFError
    if kind == _CELL:
        return title, items
    width = len(fields)
    records = [
        dict(zip(fields, items[k * width : (k + 1) * width], strict=True)) for k in range(count)
    ]
    return title, records[0] if count == 1 else records


def _field_names(parts: Iterator[tuple[int, memoryview]], order: str) -> list[str]:
    [length], names = struct.unpack(f"{order}i", next(parts)[1]), bytes(next(parts)[1])
    return [names[k : k + length].split(b"\0")[0].decode() for k in range(0, len(names), length)]


def _matrix(values: Any, depth: int) -> Any:
    """MATLAB has only matrices. Inside a struct or a cell, a thin one is a vector or a number."""
    if values.ndim != 2 or not values.size:
        return None
    if depth == 1 or 1 not in values.shape:
        return values
    return values.item() if values.size == 1 else values.ravel().tolist()
