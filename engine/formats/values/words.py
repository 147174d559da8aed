"""Words in the form in which they are compared."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

Meaning = TypeVar("Meaning")

_NOT_WORD = re.compile(r"[\W_]+")


def word_key(text: str) -> str:
    """What is left of a header or word without case, spaces, punctuation and accents."""
    return _NOT_WORD.sub("", fold(text.replace("#", "no")))


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def by_word(words: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """From each meaning's words, separated by commas, to the meaning of each word's key."""
    return {word_key(word): meaning for meaning, text in words.items() for word in text.split(",")}
