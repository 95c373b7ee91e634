"""From bytes to text."""

import codecs
import re

from explorer.errors import InputError
from explorer.files.sheet import Remark

_MARKS = (  # UTF-32 comes first, because its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874",
    "cp932", "gbk", "cp949", "cp950",
)  # fmt: skip
_SAMPLE = 100_000


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[Remark]]:
    """The text in `data`, with "\\n" for every kind of line end.

    >>> decode("a\\r\\nµ".encode("utf-16"))[0]
    'a\\nµ'
    """
    remarks = []
    if encoding := encoding or _marked_encoding(data):
        text = _decode_as(data, encoding)
    elif re.search(rb"[\x00-\x08\x0e-\x19]", data[:_SAMPLE]):
        raise InputError(
            "The file is neither text nor .xlsx, Parquet, NumPy or .mat. Save the front as CSV."
        )
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            page = _likely_code_page(data)
            text = data.decode(page, errors="replace")
            guess = f"The file is not UTF-8 and was read as {page}."
            remarks.append(Remark(f"{guess} If names look wrong, set the encoding.", doubtful=True))
    # Python's csv module writes "\r\r\n" on Windows. Joined files have a mark at each joint.
    for old, new in (("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\ufeff", "")):
        text = text.replace(old, new) if old[0] in text else text  # one letter is found faster
    return text.rstrip("\x1a\x00"), remarks


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError as error:
        raise InputError(f"Unknown encoding {encoding!r}. Use a name such as cp1250.") from error
    except ValueError as error:
        raise InputError(
            f"The file is not valid {encoding} text. Set another encoding, or save it as UTF-8."
        ) from error


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 every digit has a zero byte on the same side.
    even, odd = (data[start:2000:2].count(0) / max(len(data[start:2000:2]), 1) for start in (0, 1))
    if max(even, odd) > 0.5 and min(even, odd) < 0.05:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likely_code_page(data: bytes) -> str:
    """Western, unless whole words lie beyond ASCII: a few accents are too little to tell by."""
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][@-\xff]*", data[:_SAMPLE]))
    western = "\ufffd" not in words.decode("cp1252", errors="replace")
    if western and not re.search(rb"[\x80-\xff]{3}", words):
        return "cp1252"
    match = from_bytes(words, cp_isolation=list(_CODE_PAGES)).best()
    return match.encoding if match else "cp1252"
