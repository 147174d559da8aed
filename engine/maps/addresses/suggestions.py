"""Addresses to offer: near one that was not found, or completing one that is being typed."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from engine.maps.addresses.localities import Locality, postcode_key
from engine.maps.addresses.numbers import read_number, value_of
from engine.maps.addresses.spellings import join, town_keys, wordings
from engine.maps.addresses.store import House, Origin, Store, Street
from engine.maps.addresses.tokens import Token, tokenize
from engine.maps.addresses.vocabulary import NUMBER_WORDS

MOST_CANDIDATES = 5
_MOST_STREETS = 40


def whole_street(street: Street, point: tuple[Locality, float, float] | None = None) -> House:
    locality, lat, lon = point or street.points[0]
    # A road has no town of its own, but its houses may state the one that was inferred for it.
    likely = locality.likely_towns[:1]
    if not locality.town and any((other.town,) == likely for other, *_ in street.points):
        locality = locality._replace(town=likely[0])
    return House(street, "", "", lat, lon, locality, Origin.POINT)


def labels(houses: Iterable[House]) -> tuple[str, ...]:
    """Two places of one address are told apart by their coordinates."""
    listed = list(islice(houses, MOST_CANDIDATES))
    names = [str(house) for house in listed]
    return tuple(
        dict.fromkeys(
            f"{name} ({house.lat:.5f}, {house.lon:.5f})" if names.count(name) > 1 else name
            for name, house in zip(names, listed, strict=True)
        )
    )


def nearest_numbers(streets: list[Street], number: str, store: Store) -> list[House]:
    """The number itself on each street that has it, then those closest to it."""
    wanted = value_of(number)
    ranked: list[tuple[tuple[bool, int, int], House]] = []
    for street in streets[:_MOST_STREETS]:
        houses = {house.key: house for house in store.houses(street)} if number else {}
        closest = sorted(houses, key=lambda key: (key != number, abs(value_of(key) - wanted), key))
        for rank, key in enumerate(closest[:3]):
            ranked.append(((key != number, rank, abs(value_of(key) - wanted)), houses[key]))
        if not houses:
            ranked.append(((True, 0, 0), whole_street(street)))
    return [house for _, house in sorted(ranked, key=lambda pair: pair[0])]


def similar_addresses(tokens: tuple[Token, ...], store: Store) -> tuple[str, ...]:
    """Addresses on the streets whose names are most like some run of words in the text."""
    number = next((found[0] for found in _numbers(tokens)), "")
    scored: list[tuple[float, str]] = []
    runs = [run for run in _runs_of_words(tokens) if store.town_keys.isdisjoint(town_keys(run))]
    for run in runs[:3]:
        scored += store.spellings.similar(join(wordings(run[:8])[0]), MOST_CANDIDATES)
    houses = (
        house
        for _, key in sorted(scored, reverse=True)[:MOST_CANDIDATES]
        for streets in [[street for street, _ in store.streets(key)[:MOST_CANDIDATES]]]
        for house in nearest_numbers(streets, number, store)[: len(streets)]
    )
    return tuple(dict.fromkeys(map(str, houses)))[:MOST_CANDIDATES]


def completions(text: str, store: Store, limit: int) -> list[str]:
    tokens = tokenize(text)[:20]
    if not tokens:
        return []
    name, number, place = tokens, "", tokens[:0]
    if not any(_streets_beginning(tokens, store)):
        name, number, place = _split(tokens)
    found: dict[str, None] = {}
    for street in islice(_streets_beginning(name, store), 50 * _MOST_STREETS):
        houses = [whole_street(street)]
        if number and street.is_numbered:
            houses = [house for house in store.houses(street) if house.key.startswith(number)]
            houses.sort(key=lambda house: (value_of(house.key), house.key))
        found |= dict.fromkeys(str(house) for house in houses if _lies_in(house.locality, place))
        if len(found) >= limit:
            break
    return list(found or similar_addresses(tokens, store))[:limit]


def _split(tokens: tuple[Token, ...]) -> tuple[tuple[Token, ...], str, tuple[Token, ...]]:
    """The street so far, the number, and the town or postcode so far."""
    number, start, stop = next(_numbers(tokens), ("", 0, 0))
    if start:
        return tokens[: start - (tokens[start - 1].text in NUMBER_WORDS)], number, tokens[stop:]
    end = next((at for at in range(stop + 1, len(tokens)) if tokens[at].starts_part), len(tokens))
    return tokens[stop:end], number, tokens[end:]


def _streets_beginning(tokens: tuple[Token, ...], store: Store) -> Iterator[Street]:
    keys = store.sorted_keys
    for start in filter(None, map(join, reversed(wordings(tokens)))):
        at = bisect_left(keys, start)
        while at < len(keys) and keys[at].startswith(start):
            yield from (street for street, _ in store.streets(keys[at]))
            at += 1


def _lies_in(locality: Locality, typed: tuple[Token, ...]) -> bool:
    if not typed:
        return True
    names = " ".join((locality.postcode, *locality.towns, *locality.likely_towns))
    words = [postcode_key(locality.postcode), "near", *(token.text for token in tokenize(names))]
    return all(any(word.startswith(token.text) for word in words) for token in typed)


def _numbers(tokens: tuple[Token, ...]) -> Iterator[tuple[str, int, int]]:
    for at, token in enumerate(tokens):
        if (
            len(token.text) < 5
            and token.is_number
            and (found := read_number(tokens, at, len(tokens)))
        ):
            yield found[0], at, found[1]


def _runs_of_words(tokens: tuple[Token, ...]) -> Iterator[tuple[Token, ...]]:
    part = 0
    marked = [(part := part + token.starts_part, token) for token in tokens]
    for (_, is_number), run in groupby(marked, lambda pair: (pair[0], pair[1].is_number)):
        words = tuple(token for _, token in run)
        if not is_number and sum(len(token.text) for token in words) > 3:
            yield words
