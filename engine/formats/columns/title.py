"""Splits a header into the meanings of its words, a unit and a number."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from engine.formats.columns.lexicon import CURRENCIES, LEXICON, TIME_UNITS, Word
from engine.formats.values.amounts import UNITS, Unit
from engine.formats.values.words import fold, word_key

LONGEST = 100

_WORDS: dict[str, Word] = {}
for _meaning_of_group, _text in LEXICON.items():
    _WORDS |= {word: _WORDS.get(word, Word(0)) | _meaning_of_group for word in _text.split()}
_STEMS = sorted((word[:-1] for word in _WORDS if word.endswith("*")), key=len, reverse=True)
_TIME_UNITS = {word: unit for unit, words in TIME_UNITS.items() for word in words.split()}
_CURRENCIES = frozenset(CURRENCIES.split())
_CAMEL = re.compile(r"(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(r"(?:[cd]?m|ft|с?м)3\b|[^\W\d_]+|\d+|[$€£₽]")
_SAME_AS = {
    "#": " no ",
    "№": " no ",
    "°": " ",
    "cu ft": "cuft",
    "cubic f": "cuft f",
    "km/h": "kmh",
    "г/п": "грузоподъемность",
    "no later": "latest",
    "not later": "latest",
    "no earlier": "earliest",
    "not earlier": "earliest",
}
_INITIALS = {"t": "tiempo ", "f": "fecha ", "h": "hora "}
_INITIAL = re.compile(r"^([tfh])\.(?= ?[a-z]{3})")
_BRACKETS = re.compile(r"(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|,\s*(\S+))[\s*:]*")
_SHORTEST_PART = 3


@dataclass(frozen=True)
class Title:
    text: str
    bare: str
    """Without what stands in brackets or after a comma."""
    words: Word
    unknown: tuple[str, ...] = ()
    unit: Unit | None = None
    time_unit: str = ""
    is_money: bool = False
    number: int = 0
    """As in `Window 2`."""

    @cached_property
    def bits(self) -> int:
        return self.words.value

    def has(self, words: Word) -> bool:
        """Whether it has any of these."""
        return bool(self.bits & words.value)


@lru_cache(maxsize=2048)
def read_title(text: str) -> Title:
    if len(text) > LONGEST:
        return Title(text, text, Word(0))
    found = _BRACKETS.fullmatch(text)
    bare, aside = (found[1], found[2] or found[3] or found[4] or "") if found else (text, "")
    unit, time_unit = UNITS.get(word_key(aside)), time_unit_named(aside)
    tokens = tokens_of(bare if unit or time_unit else text)
    words, unknown, number, is_money = Word(0), [], 0, False
    for position, token in enumerate(tokens):
        # A single letter is a unit only at the end: `weight_t`, but `l'heure`.
        may_be_unit = len(token) > 1 or 0 < position == len(tokens) - 1
        if token.isdigit():
            number = int(token[:4])
        elif token in _CURRENCIES:
            is_money = True
        elif may_be_unit and token in UNITS:
            unit = UNITS[token] if unit is None or unit.measure == "count" else unit
        elif may_be_unit and token in _TIME_UNITS:
            time_unit = _TIME_UNITS[token]
            words |= _WORDS.get(token, Word(0))
        elif token == "stop" and words & (Word.WINDOW | Word.SHIFT):
            words |= Word.END
        elif (meaning := _meaning(token)) is not None:
            words |= meaning
        elif token in tokens_of(bare):
            unknown.append(token)
    return Title(
        text, bare, words & ~Word.FILLER, tuple(unknown), unit, time_unit, is_money, number
    )


def time_unit_named(text: str) -> str:
    key = word_key(text)
    return {"m": "min", "с": "s", "час": "h"}.get(key) or _TIME_UNITS.get(key, "")


def tokens_of(text: str) -> list[str]:
    text = fold(_CAMEL.sub(" ", text).replace("№", "#")).replace("_", " ")
    text = re.sub(r"#(?= ?\d)", " ", text)  # `Load #1` is the first load, and not an id.
    text = _INITIAL.sub(lambda found: _INITIALS[found[1]], text)
    for spelling, usual in _SAME_AS.items():
        text = text.replace(spelling, usual)
    return [part for token in _TOKEN.findall(text) for part in _parts(token) or [token]]


def _meaning(token: str) -> Word | None:
    if token in _WORDS:
        return _WORDS[token]
    if len(token) > 4 and token.endswith("s"):
        singular = token[:-3] + "y" if token.endswith("ies") else token[:-1]
        if singular in _WORDS:
            return _WORDS[singular]
    stem = next((stem for stem in _STEMS if token.startswith(stem)), None)
    return _WORDS[f"{stem}*"] if stem else None


def _parts(token: str) -> list[str] | None:
    """The known words that a compound such as `lieferzeitfenster` or `orderid` is made of."""
    if _is_known(token):
        return [token]
    for size in range(len(token) - 2, _SHORTEST_PART - 1, -1):
        head, tail = token[:size], token[size:]
        if head not in _WORDS and head not in UNITS:
            continue
        if len(tail) < _SHORTEST_PART:
            if tail in ("id", "no", "nr", "kg", "km", "to", "by"):
                return [head, tail]
            continue
        # German joins words with s, n or en.
        for joint in ("", "s", "n", "en"):
            if tail.startswith(joint) and (rest := _parts(tail[len(joint) :])):
                return [head, *rest]
    return None


def _is_known(token: str) -> bool:
    return token in UNITS or token in _TIME_UNITS or _meaning(token) is not None
