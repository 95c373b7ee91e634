"""Reading the arrays of an .npz archive of ours, so that no damage goes unnoticed."""

import io
import zipfile
from math import prod
from typing import IO, Any

from numpy.lib import format as npy
from numpy.typing import NDArray

_END_RECORD = 22


def open_archive(file: IO[bytes]) -> zipfile.ZipFile:
    """A zip's directory has no checksum, and one flipped bit can hide its later entries."""
    archive = zipfile.ZipFile(file)
    file.seek(-_END_RECORD, io.SEEK_END)
    end = file.read()
    count = int.from_bytes(end[10:12], "little")
    if end.startswith(b"PK\x05\x06") and count != min(len(archive.infolist()), 0xFFFF):
        raise zipfile.BadZipFile("parts are missing")
    return archive


def read_array(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> NDArray[Any]:
    with archive.open(member) as file:
        npy.read_magic(file)
        shape, _, dtype = npy.read_array_header_1_0(file)
        # NumPy would set aside whatever the header asks for, and only a member that is read to
        # its end has its checksum checked.
        size = file.tell() + prod(shape) * dtype.itemsize
        if dtype.kind not in "biuf" or size != member.file_size:
            raise ValueError(
                f"{member.filename!r} is not the array of numbers that it claims to be"
            )
        file.seek(0)
        return npy.read_array(file, allow_pickle=False)
