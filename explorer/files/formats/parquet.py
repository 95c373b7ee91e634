"""Reading Parquet files."""

import io
import re
from typing import Any

from explorer.errors import InputError
from explorer.files.columns.fields import columns_of
from explorer.files.sheet import Column, Sheet, check_nesting, check_size
from explorer.files.unpacking import byte_limit, check_bytes, reading

PARQUET_MAGIC = b"PAR1\x15"


def parquet_sheet(data: bytes) -> Sheet:
    """Sizes are checked from the file's footer, before any value is unpacked."""
    from pyarrow import parquet

    with reading("Parquet"):
        about = parquet.read_metadata(io.BytesIO(data))
        check_size(about.num_rows, about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        chunks = [group.column(j) for group in groups for j in range(group.num_columns)]
        check_bytes(sum(chunk.total_uncompressed_size for chunk in chunks), "Unpacked, the file")
        check_bytes(2 * sum(chunk.num_values for chunk in chunks), "Unpacked, the file")
        paths = [about.schema.column(j).path for j in range(about.num_columns)]
        check_nesting(max((path.count(".") for path in paths), default=0))
        # As a dictionary, a long text that every row repeats is held once.
        file = parquet.ParquetFile(
            io.BytesIO(data), read_dictionary=paths, page_checksum_verification=True
        )
        table = file.read(use_threads=False)
        check_bytes(table.nbytes, "Unpacked, the file", 4 * byte_limit())
        columns = [
            column
            for name, values in zip(table.column_names, table.columns, strict=True)
            for column in _columns("index" if name.startswith("__index_level") else name, values)
        ]
    if not (columns and about.num_rows):
        raise InputError("The Parquet file holds no rows.")
    if all(re.fullmatch(r"\d+", column.name) for column in columns):
        columns = [column._replace(name="") for column in columns]
    return Sheet.of_columns(columns)


def _columns(name: str, values: Any) -> list[Column]:
    from pyarrow import types

    if types.is_integer(values.type) or types.is_floating(values.type):
        return columns_of(name, values.to_numpy())
    if not types.is_dictionary(values.type):
        return columns_of(name, values.to_pylist())
    cells = []
    for chunk in values.chunks:
        words = chunk.dictionary.to_pylist()
        cells += [None if k is None else words[k] for k in chunk.indices.to_pylist()]
    return columns_of(name, cells)
