"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable

from engine.model.errors import InputError
from engine.model.text import quote

LARGEST = 1e15
"""Above this, sums of doubles no longer hold whole numbers exactly."""

_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# The one mark may be a decimal mark, or may group thousands.
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_DECIMAL_MARK = re.compile(r"([.,])\d+$")


def parse_number(text: str) -> float:
    """Reads 52,0913, 1 200 and 1,200.5. It refuses 1,200, which has two meanings."""
    plain = text if _PLAIN.fullmatch(text) else _plain_form(text)
    if abs(number := float(plain)) > LARGEST:
        raise InputError(f"{quote(text)} is too large; the limit is {LARGEST:.0e}")
    return number + 0.0


def parse_amount(text: str) -> float:
    if (number := parse_number(text)) < 0:
        raise InputError(f"{quote(text)} is negative; write 0 or more")
    return number


def parse_whole(text: str) -> int:
    if not (number := parse_amount(text)).is_integer():
        raise InputError(f"{quote(text)} is not a whole number")
    return int(number)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some of the numbers can only be using as decimal marks."""
    return {
        found[1]
        for text in set(texts)
        if (found := _DECIMAL_MARK.search(text))
        and text.count(found[1]) == 1
        and not _EITHER_WAY.fullmatch(text)
    }


def with_decimal_mark(text: str, mark: str) -> str:
    """The plain form of a number that reads either way, once the decimal mark is known."""
    return text.replace("," if mark == "." else ".", "").replace(",", ".")


def resolve_mark(text: str, marks: set[str], *, semicolons: bool) -> str:
    """Respells 1,200 or 1.200 by the decimal mark of the file, if `marks` shows just one."""
    if not _EITHER_WAY.fullmatch(text):
        return text
    if len(marks) == 1:
        return with_decimal_mark(text, *marks)
    if semicolons and "." in text:
        whole = with_decimal_mark(text, ",")
        raise InputError(f"{quote(text)} may be a decimal or mean {whole}; write that, or {text}0")
    return text


def write_number(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return str(int(number)) if float(number).is_integer() else repr(float(number))


def _plain_form(text: str) -> str:
    tidy = unicodedata.normalize("NFKC", text).replace("−", "-").strip().removeprefix("'")
    if "," in tidy and _EITHER_WAY.fullmatch(tidy):
        raise InputError(
            f"{quote(text)} may mean {with_decimal_mark(tidy, '.')} or "
            f"{with_decimal_mark(tidy, ',')}; write one of these"
        )
    if not _PLAIN.fullmatch(tidy) and (grouped := _GROUPED.fullmatch(tidy)):
        tidy = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    if not _PLAIN.fullmatch(tidy := tidy.replace(",", ".")):
        raise InputError(f"{quote(text)} is not a number")
    return tidy
