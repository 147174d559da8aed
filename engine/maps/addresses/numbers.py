"""House numbers, reduced to keys that are equal only if the numbers are."""

import re
from collections.abc import Sequence
from functools import lru_cache

from engine.maps.addresses.tokens import Token, tokenize
from engine.maps.addresses.vocabulary import NUMBER_ENDINGS, NUMBER_PARTS, NUMBER_WORDS

_LOOK_ALIKES = str.maketrans("аекмнорстх", "aekmhopctx")
_WIDEST_RANGE = 20
"""A wider pair, such as 37-80, is more likely a block and a house than a row of houses."""


def read_number(tokens: Sequence[Token], start: int, stop: int) -> tuple[str, int] | None:
    """The longest house number that begins at `start`, and where it ends."""
    at, key = start, ""
    if at + 1 < stop and tokens[at].text in ("вл", "влд", "владение"):
        at, key = at + 1, "вл"
    elif at + 1 < stop and tokens[at].is_letter and tokens[at + 1].gap == "":
        at, key = at + 1, _plain(tokens[at].text)
    if at >= stop or not tokens[at].is_number:
        return None
    at, key = at + 1, key + _plain(tokens[at].text)
    while at < stop:
        token = tokens[at]
        after = tokens[at + 1] if at + 1 < stop and not tokens[at + 1].starts_part else None
        if token.text in NUMBER_PARTS and after and _is_part(token, after):
            part = NUMBER_PARTS[token.text]
            # A building's литера is its letter.
            key += _plain(after.text) if part == "l" else f" {part}{_plain(after.text)}"
            at += 1
        elif token.text in NUMBER_ENDINGS and key[-1].isdecimal():
            key += token.text
        elif token.is_number and token.gap in ("-", "/", ";") and len(token.text) < 5:
            key += token.gap + _plain(token.text)
        elif token.is_letter and not token.starts_part and key[-1].isdecimal():
            key += _plain(token.text)
        elif token.is_letter and token.gap in ("-", "/"):
            key += token.gap + _plain(token.text)
        else:
            break
        at += 1
    return key, at


@lru_cache(maxsize=20_000)
def numbers_of(label: str) -> tuple[tuple[str, bool], ...]:
    """The keys of a map's `addr:housenumber`, each with whether only a range implies it."""
    whole = _key(label.replace(",", ";"))
    parts = [_key(part) for part in re.split(r"[;,](?=\s*\d)", label)]
    keys = {inner: True for part in parts for inner in _within(part)}
    keys |= dict.fromkeys([whole, *parts], False)
    return tuple((key, implied) for key, implied in keys.items() if key)


def value_of(key: str) -> int:
    digits = re.search(r"\d{1,9}", key)
    return int(digits[0]) if digits else 0


def _key(label: str) -> str:
    tokens = tokenize(label)
    start = int(len(tokens) > 1 and tokens[0].text in NUMBER_WORDS and tokens[1].gap != "")
    number = read_number(tokens, start, len(tokens))
    if number and number[1] == len(tokens):
        return number[0]
    return " ".join(token.text for token in tokens)


def _within(key: str) -> list[str]:
    if pair := re.fullmatch(r"(\d{1,5})-(\d{1,5})", key):
        low, high = int(pair[1]), int(pair[2])
        if 0 < high - low <= _WIDEST_RANGE:
            inner = range(low, high + 1, 2) if (high - low) % 2 == 0 else (low, high)
            return [str(number) for number in inner]
    if pair := re.fullmatch(r"(\d+)([a-z])-(?:\1)?([a-z])", key):
        return [pair[1] + chr(letter) for letter in range(ord(pair[2]), ord(pair[3]) + 1)]
    return []


def _is_part(word: Token, value: Token) -> bool:
    if word.is_letter:
        # In "9 c 91207" the letter belongs to the number, and a postcode follows.
        is_spaced_latin = word.text.isascii() and value.gap != ""
        return value.is_number and len(value.text) < 3 and not is_spaced_latin
    return value.is_letter or (value.is_number and len(value.text) < 4)


def _plain(text: str) -> str:
    return (text.lstrip("0") or "0") if text.isdecimal() else text.translate(_LOOK_ALIKES)
