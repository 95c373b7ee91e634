"""Getting at a file's bytes, without ever holding more than the limit allows."""

import gzip
import io
import lzma
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike
from pathlib import Path

from explorer.errors import InputError
from explorer.limits import MAX_FILE_BYTES

_GZIP = b"\x1f\x8b"
_XZ = b"\xfd7zXZ\x00"
_MAX_MEMBERS = 1_000
_LIMIT = ContextVar("limit", default=MAX_FILE_BYTES)


def read_bytes(path: str | PathLike[str]) -> bytes:
    """The content of a file that is within the size limit."""
    try:
        with Path(path).expanduser().open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {str(path)[:200]!r}: {cause}. Check the path.") from error
    check_bytes(len(data))
    return data


def byte_limit() -> int:
    return _LIMIT.get()


@contextmanager
def limited_to(size: int) -> Iterator[None]:
    """Within it, a file may have only so many bytes, packed or unpacked."""
    token = _LIMIT.set(size)
    try:
        yield
    finally:
        _LIMIT.reset(token)


def check_bytes(size: int, what: str = "The file", limit: int | None = None) -> None:
    if size > (limit := limit or byte_limit()):
        raise InputError(
            f"{what} is larger than the limit of {limit // 10**6} MB. "
            "Keep only the objective columns, or thin the rows."
        )


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Report a failure inside a format's library as a damaged file.

    Those libraries raise a dozen kinds of error on damaged input, and document few of them.
    """
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"This {kind} file is damaged or cut short. Save or copy it again."
        ) from error


def decompressed(data: bytes) -> bytes:
    """`data` without its gzip or xz wrapping, if it has one."""
    check_bytes(len(data))
    if not data.startswith((_GZIP, _XZ)):
        return data
    is_xz = data.startswith(_XZ)
    with reading("xz" if is_xz else "gzip"):
        if is_xz:
            check_bytes(_xz_size(data), "Unpacked, the file")
        with (lzma.open if is_xz else gzip.open)(io.BytesIO(data)) as file:
            content = file.read(byte_limit() + 1)
    check_bytes(len(content), "Unpacked, the file")
    return content


def open_zip(data: bytes) -> zipfile.ZipFile:
    """The archive in `data`. Its members never give more bytes than they declare."""
    with reading("zip, .xlsx or .npz"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    if len(archive.infolist()) > _MAX_MEMBERS:
        raise InputError(f"The archive has over {_MAX_MEMBERS:,} parts. Save the front alone.")
    return archive


def unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def _xz_size(data: bytes) -> int:
    """The size that the last stream's index declares, since unpacking to the limit takes seconds.

    The index is a zero, a count, and two variable-length integers a block: packed and unpacked
    size (The .xz File Format, section 4).
    """
    if not data.endswith(b"YZ"):
        return 0
    length = 4 * (int.from_bytes(data[-8:-4], "little") + 1)
    numbers, value, shift = [], 0, 0
    for byte in data[-12 - length : -16][1:10_000]:
        value, shift = value | (byte & 0x7F) << shift, shift + 7
        if byte < 0x80:
            numbers.append(value)
            value = shift = 0
    return sum(numbers[2::2])
