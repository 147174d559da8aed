"""Finds the one place that an address can mean, or says why there is none."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from engine.maps.addresses.agreement import Agreement, agreement
from engine.maps.addresses.context import Context, context_of
from engine.maps.addresses.geometry import km_between
from engine.maps.addresses.localities import Locality
from engine.maps.addresses.match import Grade, Match
from engine.maps.addresses.readings import Reading, Text, prepare, readings, spans, steals_letter
from engine.maps.addresses.slips import with_strasse_mended, with_umlauts_as_one
from engine.maps.addresses.spellings import (
    Likeness,
    identity,
    join,
    run_together,
    town_keys,
    without_particles,
    wordings,
)
from engine.maps.addresses.store import House, Origin, Store, Street
from engine.maps.addresses.suggestions import (
    MOST_CANDIDATES,
    labels,
    nearest_numbers,
    similar_addresses,
    whole_street,
)
from engine.maps.addresses.tokens import Token, as_text, tokenize

MOST_CHARACTERS = 300
_MOST_TOKENS = 40
_SAME_PLACE_KM = 0.2
"""A building, its entrances and its shops may each carry the address."""
_ORIGIN_NOTES = {
    Origin.RANGE: "the map has the number only within a range",
    Origin.INTERPOLATED: "the position is interpolated between two other numbers",
}


class _Named(NamedTuple):
    """A street that some words may mean."""

    street: Street
    likeness: Likeness
    key: str
    is_misspelt: bool = False
    is_doubtful: bool = False
    """One letter away, but the words may as well be a street that the map lacks."""


def locate(typed: str, store: Store) -> Match:
    text = prepare(typed[: MOST_CHARACTERS + 1], store)
    if len(typed) > MOST_CHARACTERS or len(text.tokens) > _MOST_TOKENS:
        return Match(Grade.NONE, reason="the text is too long for an address")
    if not text.tokens:
        return Match(Grade.NONE, reason="no street is given")
    return _Search(text, store).run()


class _Search:
    def __init__(self, text: Text, store: Store) -> None:
        self._text, self._tokens, self._store = text, text.tokens, store
        self._obstacle = ""

    def run(self) -> Match:
        exact = {span: named for span in spans(self._tokens) if (named := self._exactly(span))}
        longest = [span for span in exact if not any(self._hides(o, span) for o in exact)]
        matches = [
            self._judge(reading, context, exact[span])
            for span in longest
            for reading, context in self._readings(span)
        ]
        obstacle = self._obstacle
        # A street that is in the map as it was typed is never taken for a slip.
        matches = matches or list(self._misspelt(exact))
        placed = [match for match in matches if match.lat is not None]
        if len({match.found for match in placed}) > 1:
            return _ambiguous([match.found for match in placed], "it can be read in two ways")
        if matches:
            return min(matches, key=lambda match: _PREFERENCE.index(match.grade))
        reason = f'"{obstacle}" is not understood' if obstacle else "the map has no such street"
        return Match(
            Grade.NONE, candidates=similar_addresses(self._tokens, self._store), reason=reason
        )

    def _of(self, span: range) -> tuple[Token, ...]:
        return self._tokens[span.start : span.stop]

    def _exactly(self, span: range) -> list[_Named]:
        store, all_words = self._store, wordings(self._of(span))
        for keys, least in (
            (map(join, all_words), Likeness.SAME),
            ((join(without_particles(words)) for words in all_words), Likeness.OTHER_NAME),
            (run_together(all_words[-1]), Likeness.SAME),
        ):
            if named := [
                _Named(street, max(likeness, least), key)
                for key in keys
                if key in store.keys
                for street, likeness in store.streets(key)
            ]:
                return named
        return []

    def _hides(self, outer: range, inner: range) -> bool:
        """As "Old Mill Road" hides "Mill Road", but "E Main St" leaves "12 E, Main St" open."""
        if outer == inner or inner.start not in outer or inner.stop > outer.stop:
            return False
        more = [self._tokens[at] for at in outer if at not in inner]
        return any(not (token.is_number or token.is_letter) for token in more)

    def _readings(self, span: range) -> Iterator[tuple[Reading, Context]]:
        for reading in readings(self._tokens, span, self._store):
            if not reading.number and self._is_town(span):
                continue
            context = context_of(self._text, reading, self._store)
            if not context.obstacle:
                yield reading, context
            elif not self._is_town(span):
                self._obstacle = context.obstacle

    def _is_town(self, span: range) -> bool:
        return not self._store.town_keys.isdisjoint(town_keys(self._of(span)))

    def _misspelt(self, exact: dict[range, list[_Named]]) -> Iterator[Match]:
        for span in spans(self._tokens):
            if span in exact or not self._could_be_whole(span):
                continue
            if named := self._nearly(span):
                for reading, context in self._readings(span):
                    yield self._judge(reading, context, named)

    def _could_be_whole(self, span: range) -> bool:
        """Saves time: only a name with a number beside it is ever corrected."""
        tokens = self._of(span)
        if not 3 < sum(len(token.text) for token in tokens if not token.is_number) < 60:
            return False
        return any(reading.number for reading in readings(self._tokens, span, self._store))

    def _nearly(self, span: range) -> list[_Named]:
        store = self._store
        named: list[_Named] = []
        for words in with_umlauts_as_one(wordings(self._of(span))[:8]):
            slips = dict.fromkeys(store.keys.intersection(with_strasse_mended(words)), True)
            near = slips | dict.fromkeys(store.spellings.one_edit_from(join(words)), False)
            meant: dict[int, _Named] = {}
            for key in sorted(near):
                for street, likeness in store.streets(key):
                    names = wordings(tokenize(street.name))
                    is_slip = key in slips or store.speller.is_slip(words, key, names)
                    is_slip &= not steals_letter(self._tokens, span, join(words), key)
                    if is_slip or street.id not in meant:
                        meant[street.id] = _Named(street, likeness, key, True, not is_slip)
            named += meant.values()
        return named

    def _judge(self, reading: Reading, context: Context, named: list[_Named]) -> Match:
        agreements: dict[Locality, Agreement] = {}

        def agree(locality: Locality) -> Agreement:
            if locality not in agreements:
                agreements[locality] = agreement(context, locality, self._store.postcodes)
            return agreements[locality]

        def fits(street: Street) -> bool:
            return any(not agree(locality).objection for locality, *_ in street.points)

        number = reading.number
        if not (fitting := [each for each in named if fits(each.street)]):
            reason = agree(named[0].street.points[0][0]).objection
            return self._none(_streets(named), number, reason)
        if not fitting[0].is_misspelt:
            best = min(each.likeness for each in fitting)
            fitting = [each for each in fitting if each.likeness == best]
        streets, typed = _streets(fitting), as_text(self._of(reading.street))
        if _are_rivals(fitting):
            candidates = labels(nearest_numbers(streets, number, self._store))
            return _ambiguous(candidates, f'"{typed}" may mean several streets')
        is_misspelt = fitting[0].is_misspelt
        is_numbered = any(street.is_numbered for street in streets)
        if any(each.is_doubtful for each in fitting) or (
            is_misspelt and not (number and is_numbered)
        ):
            return self._none(streets, number, f'the map has no street "{typed}"')
        notes = []
        if is_misspelt or fitting[0].likeness is not Likeness.SAME:
            notes.append(f'"{typed}" was read as {streets[0].name}')
        if not (number and is_numbered):
            points = [
                whole_street(street, point)
                for street in streets
                for point in [next(p for p in street.points if not agree(p[0]).objection)]
            ]
            return _street_match(points, number, [*notes, *agree(points[0].locality).notes])
        everywhere = [h for street in _streets(named) for h in self._store.houses(street, number)]
        houses = [h for h in everywhere if h.street in streets and not agree(h.locality).objection]
        if not houses:
            objections = (agree(h.locality).objection for h in everywhere if h.street in streets)
            absent = f"the map has no number {number} on {streets[0].name}"
            return self._none(streets, number, next(objections, absent))
        namesakes = [] if context.towns or context.postcodes else streets
        match = _house_match(houses, namesakes, notes, agreements)
        passed_over = any(h.street not in streets or h not in houses for h in everywhere)
        if match.grade is Grade.EXACT and passed_over and _rests_on_inference(houses, agreements):
            reason = "the map has this address twice; its town is inferred from its surroundings"
            return replace(match, grade=Grade.CORRECTED, reason=reason)
        return match

    def _none(self, streets: list[Street], number: str, reason: str) -> Match:
        candidates = labels(nearest_numbers(streets, number, self._store))
        return Match(Grade.NONE, candidates=candidates, reason=reason)


_PREFERENCE = (Grade.AMBIGUOUS, Grade.EXACT, Grade.CORRECTED, Grade.NONE, Grade.STREET)


def _streets(named: Iterable[_Named]) -> list[Street]:
    return list({each.street.id: each.street for each in named}.values())


def _are_rivals(named: list[_Named]) -> bool:
    """Whether the words fit streets of different names, such as a проспект and a проезд."""
    if len({identity(name) for name in {each.street.name for each in named}}) == 1:
        return False
    by_key: dict[str, set[int]] = {}
    for each in named:
        by_key.setdefault(each.key, set()).add(each.street.id)
    is_bare = any(each.likeness is Likeness.BARE for each in named)
    return is_bare or not set.intersection(*by_key.values())


def _rests_on_inference(houses: list[House], agreements: dict[Locality, Agreement]) -> bool:
    return all(agreements[house.locality].is_inferred for house in houses)


def _street_match(points: list[House], number: str, notes: list[str]) -> Match:
    if len(points) > 1:
        return _ambiguous(labels(points), "the map has several streets of this name")
    why = "the map has no house numbers on this street" if number else "no house number is given"
    point = points[0]
    return Match(Grade.STREET, point.lat, point.lon, str(point), reason="; ".join([why, *notes]))


def _house_match(
    houses: list[House],
    namesakes: list[Street],
    notes: list[str],
    agreements: dict[Locality, Agreement],
) -> Match:
    # Of several objects, take a building that has this number alone and states its town.
    houses = sorted(houses, key=lambda h: (h.origin, len(h.number), not h.locality.town))
    best = houses[0]
    rivals = [
        house
        for house in houses
        if (house.origin <= max(best.origin, Origin.POINT) or house.street != best.street)
        and not _is_same_place(best, house)
    ]
    if rivals:
        return _ambiguous(labels([best, *rivals]), "the map has this address in several places")
    towns = {_town(locality) for locality, *_ in best.street.points}
    for street in namesakes:
        if not street.is_numbered and _town(street.points[0][0]) not in towns:
            candidates = labels([best, whole_street(street)])
            return _ambiguous(candidates, "another town has this street too, with no numbers")
    notes = [*notes, *agreements[best.locality].notes]
    if best.origin in _ORIGIN_NOTES:
        notes.append(_ORIGIN_NOTES[best.origin])
    grade = Grade.CORRECTED if notes else Grade.EXACT
    return Match(grade, best.lat, best.lon, str(best), reason="; ".join(notes))


def _town(locality: Locality) -> str:
    return locality.town or next(iter(locality.likely_towns), "")


def _is_same_place(a: House, b: House) -> bool:
    km = km_between((a.lat, a.lon), (b.lat, b.lon))
    towns = a.locality.town, b.locality.town
    are_two_towns = all(towns) and towns[0] != towns[1]
    return km <= (_SAME_PLACE_KM / 4 if are_two_towns else _SAME_PLACE_KM)


def _ambiguous(candidates: Iterable[str], reason: str) -> Match:
    listed = tuple(dict.fromkeys(candidates))[:MOST_CANDIDATES]
    return Match(Grade.AMBIGUOUS, candidates=listed, reason=reason)
