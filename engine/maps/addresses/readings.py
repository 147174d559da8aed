"""The ways to take a text as a street, a house number beside it, and the rest."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine.maps.addresses.localities import postcode_key
from engine.maps.addresses.numbers import read_number
from engine.maps.addresses.spellings import town_keys
from engine.maps.addresses.store import Store
from engine.maps.addresses.tokens import Token, lower, tokenize
from engine.maps.addresses.vocabulary import (
    FLOORS,
    NUMBER_WORDS,
    ORDINAL_ENDINGS,
    UNITS,
)

MOST_WORDS_A_NAME = 9

_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bc/o\b|\bz\. ?hd?\b\.?|\bzu händen\b", " careof "),
        (r"№|\bn\.? ?[º°]", " no "),
        (r"#", " hash "),
        (r"\bs/n\b", " "),
        # A Spanish floor and door, after the house number: "5, 3º B".
        (r"(\d ?[a-z]?)[ ,-]+\d\d?\.? ?[ºª°](?! ?de )(?: ?(?:[a-z]|\d\d?\.?[ºª]?)(?!\w))?", r"\1,"),
        (r"(?<=\d) (?:à (?=\w)|г\. ?(?=\w)|г (?=[а-я]))", ", "),
        (r"\b(?:d|f|a|e|ch|de|fr|fl|l)-(?=\d{4,5}\b)", ", "),
        (r"\b(\d{5})-\d{4}\b", r"\1"),
        (r"\b(\d{1,3}[a-z]?),(?=\d{1,3}[a-z]?\b)", r"\1;"),
        (r"\bр-н\b", "район"),
    )
]
_BRITISH_OR_CANADIAN = re.compile(
    r"\b(?:[a-z]{1,2}\d[a-z\d]? ?\d[abd-hjlnp-uw-z]{2}|[a-z]\d[a-z] ?\d[a-z]\d)\b"
)
_PERHAPS_POSTCODE = re.compile(
    r"\b(?:[a-z]{2,3} ?\d{3,4}|\d{4} ?[a-z]{2}|\d{2,4}-\d{3}|\d{3} \d{2,3})\b"
)


class Text(NamedTuple):
    tokens: tuple[Token, ...]
    postcodes: tuple[str, ...]
    """Those of several words, which are taken out first lest they pass for house numbers."""


class Reading(NamedTuple):
    street: range
    number: str
    taken: range
    """The tokens of both the street and the number."""


def prepare(text: str, store: Store) -> Text:
    postcodes: list[str] = []

    def take(found: re.Match[str]) -> str:
        key = postcode_key(found[0])
        if found.re is _PERHAPS_POSTCODE and key not in store.postcodes:
            return found[0]
        postcodes.append(key)
        return ","

    text = re.sub(r"[^\S\n]+", " ", lower(text))
    text = _PERHAPS_POSTCODE.sub(take, _BRITISH_OR_CANADIAN.sub(take, text))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return Text(tokenize(text), tuple(postcodes))


def spans(tokens: tuple[Token, ...]) -> Iterator[range]:
    """The runs of tokens that could be a street's name."""
    for start, first in enumerate(tokens):
        is_attached = start > 0 and first.gap in ("", "-", "/") and tokens[start - 1].is_number
        if is_attached and (first.is_letter or first.is_number):
            continue
        for stop in range(start + 1, min(start + MOST_WORDS_A_NAME, len(tokens)) + 1):
            last = tokens[stop - 1]
            if stop > start + 1 and last.starts_part:
                break
            if not (last.is_number and len(last.text) > 4):
                yield range(start, stop)


def readings(tokens: tuple[Token, ...], street: range, store: Store) -> list[Reading]:
    found = [*_number_after(tokens, street, store), *_number_before(tokens, street)]
    if all(_is_postcode(reading.number, store) for reading in found):
        found.append(Reading(street, "", street))
    return found


def _number_after(tokens: tuple[Token, ...], street: range, store: Store) -> Iterator[Reading]:
    start = street.stop
    while start < len(tokens) - 1 and tokens[start].text in NUMBER_WORDS:
        start += 1
    if not (number := read_number(tokens, start, len(tokens))):
        return
    key, stop = number
    last = tokens[stop - 1]
    if last.is_letter and last.gap and _begins_town(tokens, stop - 1, store):
        key, stop = read_number(tokens, start, stop - 1) or number
    is_postcode = len(key) > 3 and (key in store.postcodes or re.fullmatch(r"\d{5,}", key))
    if not is_postcode and not _counts_floors(tokens, stop):
        yield Reading(street, key, range(street.start, stop))


def _number_before(tokens: tuple[Token, ...], street: range) -> Iterator[Reading]:
    for start in range(max(street.start - 7, 0), street.start):
        number = read_number(tokens, start, street.start)
        if not number or number[1] != street.start:
            continue
        before = tokens[start - 1].text if start and not tokens[start].starts_part else ""
        if before in NUMBER_WORDS:
            yield Reading(street, number[0], range(start - 1, street.stop))
            continue
        # In "Nowhere Lane 5, Oakham" and "Flat 5 High Street" it belongs to what goes before.
        follows_unit = start > 1 and tokens[start - 2].text in UNITS
        if not before or follows_unit or not (before in UNITS or tokens[street.start].starts_part):
            yield Reading(street, number[0], range(start, street.stop))


def steals_letter(tokens: tuple[Token, ...], span: range, typed: str, key: str) -> bool:
    """Whether mending `typed` to `key` would drop the "a" of "23aHighStreet"."""
    after_number = span.start > 0 and tokens[span.start - 1].is_number
    return after_number and typed[1:] == key and typed[0] != key[0]


def _is_postcode(number: str, store: Store) -> bool:
    return len(number) > 3 and number in store.postcodes


def _begins_town(tokens: tuple[Token, ...], start: int, store: Store) -> bool:
    """The letter of "5 A Coruña" is no part of the number."""
    return any(
        key in store.towns
        for stop in range(start + 2, min(start + 5, len(tokens)) + 1)
        for key in town_keys(tokens[start:stop])
    )


def _counts_floors(tokens: tuple[Token, ...], stop: int) -> bool:
    """Whether the number that ends here is that of "2nd floor" or "2. OG"."""
    after = tokens[stop : stop + 2]
    if not after or after[0].starts_part:
        return False
    if after[0].gap == "" and after[0].text in ORDINAL_ENDINGS:
        return True
    return after[0].text in FLOORS and not (after[1:] and len(after[1].text) < 3)
