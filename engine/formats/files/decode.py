"""A file's bytes as text, whatever program saved it."""

import codecs
import re
import stat
from pathlib import Path

from engine.formats.files.code_pages import decode_legacy
from engine.model.errors import InputError
from engine.model.text import Warn, clean_text, ignore

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 100 * MEGABYTE

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FENCE = re.compile(r"\s*```\w*(?=\n)")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("this is a folder; name a file in it", file=str(path))
        refuse_large(path.name, status.st_size, limit)
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", file=str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=str(path)) from error
    refuse_large(path.name, len(data), limit)
    return data


def refuse_large(name: str, size: int, limit: int) -> None:
    if size > limit:
        cause = f"the file is larger than the limit of {limit // MEGABYTE} MB"
        raise InputError(f"{cause}; split it, or leave out what is not needed", file=name)


def decode(data: bytes, name: str, warn: Warn = ignore) -> str:
    """The text, with every line ending in a line feed."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or data.startswith(codecs.BOM_UTF8):
            cause = f"byte {error.start} is not valid {error.encoding.upper()}"
            remedy = "the file is damaged or cut short, so save it again"
            raise InputError(f"{cause}; {remedy}", file=name) from None
        if b"\x00" in data.rstrip(b"\x00"):
            raise _not_text(name) from None
        text, how = decode_legacy(data)
        warn(f"{name}: {clean_text(how)}")
    # Old DOS programs end a file with Ctrl-Z, and some copiers pad it with zeros.
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise _not_text(name)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if fence := _FENCE.match(text):  # Copied from Markdown. The rows keep their numbers.
        text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators have a zero byte each in UTF-16, always on the same side."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) <= max(len(data[:2000]) // 8, 10 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _not_text(name: str) -> InputError:
    return InputError("this is neither text nor a workbook; save it as CSV or XLSX", file=name)
