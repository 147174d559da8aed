"""Users' text, made harmless to keep, to print and to quote in an error or a warning."""

import re
from collections.abc import Callable

Warn = Callable[[str], None]

# Control characters, and those that turn the direction of the text that follows them.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_BREAKS = re.compile("[\t\r\n\u2028\u2029]+")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\xa0\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def ignore(_: str) -> None:
    """For callers that have nowhere to show a warning."""


def printable(text: str) -> str:
    """For output. Keeps line breaks and tabs; other control characters become a visible mark."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return printable(_BREAKS.sub(" ", text))


def clean_text(text: str) -> str:
    """For input. On one line, without colour codes, control characters or no-break spaces."""
    return text if text.isprintable() else _CONTROL.sub(" ", _COLOUR.sub("", text)).strip()


def quote(text: str) -> str:
    """A user's text as it stands in a message: short, on one line, with no control character."""
    return f'"{clean_text(text if len(text) <= 40 else text[:37] + "...")}"'


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
