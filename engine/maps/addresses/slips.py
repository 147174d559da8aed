"""Tells a slip of the finger from another name that happens to be one letter away."""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from engine.maps.addresses.spellings import Words, core, join, stem
from engine.maps.addresses.vocabulary import COMMON_NAMES, KINDS, QUALIFIERS

_VOWELS = frozenset("aeiouyаеиоуыэюя")
_ROMAN = re.compile(r"[ivx]+")
_SPELLED_UMLAUT = re.compile(r"(?<=[aou])e(?=.)")
_SHORT_NAME = 4
_LONG_NAME = 8
_ENOUGH_WORDS = 200
"""With fewer, that no word on the map has a pair of letters says nothing about the language."""


@dataclass(frozen=True)
class Speller:
    words: Set[str]
    """The stems of all the map's names."""
    pairs: Set[str]
    """The pairs of letters in them."""

    def is_slip(self, typed: Words, key: str, names: Sequence[Words]) -> bool:
        """Whether `typed` can be taken for `key`, one edit away, a key of a name so worded."""
        name = _words_of(key, names, typed)
        text = join(typed)
        if re.findall(r"\d+", text) != re.findall(r"\d+", key):
            return False
        if any(self._is_meant(word, name, key) for word in typed):
            return False
        # The letter of "Avenue B", or the numeral of "Henri IV", is the whole of the difference.
        if any(_is_label(word) and not text.endswith(word) for word in name[-1:]):
            return False
        at = next(at for at, (a, b) in enumerate(zip_longest(text, key)) if a != b)
        longer = max(text, key, key=len)
        is_change = len(text) == len(key)
        if is_change and text[at + 1 :] != key[at + 1 :]:
            return True  # Two letters are swapped.
        if not is_change and at and longer[at] == longer[at - 1]:
            return True  # A letter is doubled, or a double one is single.
        if self._is_unheard_of(typed, text, at):
            return True
        own = core(name)
        if len(own) >= _LONG_NAME or (own and own in text and self._in_kind(text, own, at)):
            return True
        is_initial = at == max(key.find(own[:3]), 0)
        if len(own) <= _SHORT_NAME:
            return len(own) == _SHORT_NAME and not (is_change or is_initial or own in text)
        return not is_initial and not (is_change and {text[at], key[at]} <= _VOWELS)

    def _is_meant(self, word: str, name: Words, key: str) -> bool:
        """Whether this is a word in its own right, and not one of the name's."""
        if word in KINDS or word in QUALIFIERS:
            return word not in key
        own = stem(word)
        if not own or word in name or own in map(stem, name):
            return False
        if _is_label(word):
            return len(own) == 1 or _is_label(name[-1])
        return len(own) > 2 and (own in self.words or own in COMMON_NAMES)

    def _is_unheard_of(self, typed: Words, text: str, at: int) -> bool:
        pairs = {text[max(at - 1, 0) : at + 1], text[at : at + 2]}
        pairs &= {a + b for word in typed for a, b in pairwise(stem(word))}
        return len(self.words) >= _ENOUGH_WORDS and not pairs <= self.pairs

    @staticmethod
    def _in_kind(text: str, own: str, at: int) -> bool:
        start = text.find(own)
        return at < start - 1 or at > start + len(own) or _is_damaged_kind(text, own)


def with_umlauts_as_one(typed: Sequence[Words]) -> list[Words]:
    """Also with `u` for `ue`, where a swap with the `ü` would otherwise be two edits."""
    short = [tuple(_SPELLED_UMLAUT.sub("", word) for word in words) for words in typed[:1]]
    return list(dict.fromkeys([*typed, *short]))


def with_strasse_mended(typed: Words) -> list[str]:
    """Keys on the guess of a slip in "straße", where one at the `ß` would be two edits."""
    from rapidfuzz.distance import OSA

    text = join(typed)
    return [
        f"{text[:-size]}strasse"
        for size in (() if text.endswith("strasse") else range(5, 10))
        if text[-size:].startswith("str")
        and OSA.distance(text[-size:].replace("ss", "ß"), "straße") == 1
    ]


def _words_of(key: str, names: Sequence[Words], typed: Words) -> Words:
    if fitting := [name for name in names if all(stem(word) in key for word in name)]:
        return min(fitting, key=lambda name: (join(name) != key, abs(len(join(name)) - len(key))))
    # The key is of another name of the street, whose words are best guessed from the text.
    whole = tuple(word for word in typed if word in key)
    for word in whole:
        key = key.replace(word, "", 1)
    return (*whole, key) if key else whole


def _is_damaged_kind(text: str, own: str) -> bool:
    """Not so "oaksroad" beside "oak": there the kind is whole, and the name has grown."""
    rest = text.replace(own, "", 1)
    return rest[1:] not in KINDS and rest[:-1] not in KINDS and len(rest) > 1


def _is_label(word: str) -> bool:
    return (len(word) == 1 and word.isalpha()) or bool(_ROMAN.fullmatch(word))
