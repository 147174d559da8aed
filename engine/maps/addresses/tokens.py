"""Text as words and numbers, without case or diacritics."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ħ": "h", "ı": "i", "œ": "oe", "æ": "ae", "⁄": "/"}
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("’‘`´ʼ", "'")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\ufeff", "")
    | dict.fromkeys(map(chr, range(0x300, 0x370)), "")
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_POSSESSIVE = re.compile(r"'(?=s\b)")
_TOKEN = re.compile(r"([\W_]*)(\d+|[^\W\d_]+)")
_BREAK = re.compile(r"[,;\n\r|()\[\]]")


class Token(NamedTuple):
    text: str
    gap: str
    """What stands before it: nothing, or one of ` `, `,`, `;`, `-`, `/` and `.`."""
    spelled_out: str
    """The text with `ue` for `ü`, where `text` has `u`."""
    opens_bracket: bool = False

    @property
    def is_number(self) -> bool:
        return self.text.isdecimal()

    @property
    def is_letter(self) -> bool:
        return len(self.text) == 1 and not self.text.isdecimal()

    @property
    def starts_part(self) -> bool:
        return self.gap in (",", ";")


def lower(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def fold(text: str) -> str:
    if text.isascii():
        return text.lower().replace("`", "'")
    return unicodedata.normalize("NFKD", lower(text).translate(_PLAIN)).translate(_PLAIN).lower()


def tokenize(text: str) -> tuple[Token, ...]:
    found = _TOKEN.findall(_POSSESSIVE.sub("", fold(text)))
    long = found
    if not text.isascii():
        long = _TOKEN.findall(_POSSESSIVE.sub("", fold(lower(text).translate(_UMLAUTS))))
    return tuple(
        Token(word, _gap(before), other, "(" in before or "[" in before)
        for (before, word), (_, other) in zip(found, long, strict=False)
    )


def as_text(tokens: Sequence[Token]) -> str:
    return "".join(f" {token.text}" if token.gap else token.text for token in tokens).strip()


def _gap(between: str) -> str:
    if between in ("", " "):
        return between
    if (sign := between.strip()) in ("-", "/", ".", ";"):
        return sign
    return "," if _BREAK.search(between) else " "
