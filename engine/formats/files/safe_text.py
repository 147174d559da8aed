"""Users' text, made harmless to print."""

import re

# Control characters, and those that turn the direction of the text that follows them.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_BREAKS = re.compile("[\t\r\n\u2028\u2029]+")


def printable(text: str) -> str:
    """Keeps line breaks and tabs; any other control character becomes a visible mark."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    return printable(_BREAKS.sub(" ", text))
