"""Accounts for every word beside the street and number: town, postcode, flat, addressee."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.maps.addresses.localities import postcode_key
from engine.maps.addresses.numbers import read_number
from engine.maps.addresses.readings import MOST_WORDS_A_NAME, Reading, Text, steals_letter
from engine.maps.addresses.spellings import (
    join,
    tells_kind,
    town_keys,
    without_particles,
    wordings,
)
from engine.maps.addresses.store import Store
from engine.maps.addresses.tokens import Token, as_text, tokenize
from engine.maps.addresses.vocabulary import (
    ABBREVIATIONS,
    ADDRESSEES,
    COUNTRIES,
    FLOORS,
    LEADING_KINDS,
    LEGAL_FORMS,
    ORDINAL_ENDINGS,
    POSITIONS,
    QUALIFIERS,
    REGION_WORDS,
    TOWN_PARTICLES,
    TOWN_WORDS,
    UNITS,
)


class Town(NamedTuple):
    typed: str
    names: frozenset[str]
    is_corrected: bool = False
    is_country: bool = False
    is_only_country: bool = False
    """Not so "Luxembourg", on a map that has the city."""


class Unknown(NamedTuple):
    typed: str
    is_leading: bool
    touches_town: bool


@dataclass
class Context:
    postcodes: list[str]
    towns: list[Town] = field(default_factory=list)
    countries: list[str] = field(default_factory=list)
    unknown: list[Unknown] = field(default_factory=list)
    """Words that may be a name or a note, but also a town that the map does not have."""
    obstacle: str = ""
    """Words that may belong to the street or number, so that the reading cannot be trusted."""


def context_of(text: Text, reading: Reading, store: Store) -> Context:
    return _Accounts(text, reading, store).settle()


class _Accounts:
    def __init__(self, text: Text, reading: Reading, store: Store) -> None:
        self._tokens, self._reading, self._store = text.tokens, reading, store
        self._context = Context(list(text.postcodes))
        self._open = [at not in reading.taken for at in range(len(text.tokens))]
        self._of_town: set[int] = set()

    def settle(self) -> Context:
        for step in (self._addressee, self._units, self._postcodes):
            for run in self._runs():
                step(run)
        for run in self._runs(across_parts=True):
            self._towns(run)
        for step in (self._fillers, self._misspelt_town, self._unknown):
            for run in self._runs():
                step(run)
        return self._context

    def _runs(self, across_parts: bool = False) -> list[range]:
        runs: list[range] = []
        for at, token in enumerate(self._tokens):
            if not self._open[at]:
                continue
            if runs and runs[-1].stop == at and (across_parts or not token.starts_part):
                runs[-1] = range(runs[-1].start, at + 1)
            else:
                runs.append(range(at, at + 1))
        return runs

    def _close(self, start: int, stop: int) -> None:
        self._open[start:stop] = [False] * (stop - start)

    def _words(self, run: range) -> list[str]:
        return [self._tokens[at].text for at in run]

    def _addressee(self, run: range) -> None:
        words = self._words(run)
        if ADDRESSEES.isdisjoint(words) or self._known_town(self._tokens[run.start : run.stop]):
            return
        is_leading = run.stop <= self._reading.taken.start
        forms = [at for at in run[1:] if self._tokens[at].text in LEGAL_FORMS]
        if "careof" in words and not is_leading:
            run = run[words.index("careof") :]
        elif forms and (is_leading or self._tokens[run.start].starts_part):
            self._close(run.start, forms[-1] + 1)
            if not is_leading:
                self._context.unknown.append(Unknown(" ".join(words), True, False))
            return
        elif words[0] not in ADDRESSEES:
            return
        name = range(run.start, next((at for at in run[2:] if self._ends_name(at, run)), run.stop))
        if len(name) < 2 or (self._touches_street(name) and self._may_qualify(name)):
            return
        self._close(name.start, name.stop)
        if len([word for word in self._words(name) if word not in ADDRESSEES]) > 1:
            # The last word of "c/o Meier Hamburg" may be a town.
            self._context.unknown.append(Unknown(" ".join(self._words(name)), True, False))

    def _ends_name(self, at: int, run: range) -> bool:
        token = self._tokens[at]
        is_place = token.is_number or token.text in UNITS or token.text in ("г", "город")
        return is_place or bool(self._known_town(self._tokens[at : run.stop]))

    def _units(self, run: range) -> None:
        for at in run:
            word = self._tokens[at].text
            if not self._open[at] or word not in UNITS:
                continue
            if (stop := self._unit_value(at + 1, run.stop)) and not self._counted(at, run, True):
                self._close(at, stop)
            elif word in FLOORS and (start := self._counted(at, run, False)):
                self._close(start - 1, at + 1)

    def _unit_value(self, at: int, stop: int) -> int:
        if at < stop and self._tokens[at].text in ("no", "nr", "hash"):
            at += 1
        if at >= stop or len(self._tokens[at].text) > 4:
            return 0
        if number := read_number(self._tokens, at, stop):
            return number[1]
        return at + 1 if self._tokens[at].is_letter else 0

    def _counted(self, at: int, run: range, only_floors: bool) -> int:
        """One more than where the "2nd" of "2nd floor" begins, or 0."""
        if only_floors and self._tokens[at].text not in FLOORS:
            return 0
        if at - 2 in run and self._tokens[at - 1].text in ORDINAL_ENDINGS:
            at -= 1
        is_counted = at - 1 in run and self._open[at - 1] and self._tokens[at - 1].is_number
        return at if is_counted and len(self._tokens[at - 1].text) < 3 else 0

    def _postcodes(self, run: range) -> None:
        for at in run:
            if self._tokens[at].is_number and 4 <= len(self._tokens[at].text) <= 6:
                self._context.postcodes.append(postcode_key(self._tokens[at].text))
                self._close(at, at + 1)

    def _known_town(self, tokens: tuple[Token, ...]) -> frozenset[str]:
        towns = self._store.towns
        return frozenset(name for key in town_keys(tokens) for name in towns.get(key, ()))

    def _towns(self, run: range) -> None:
        for span in _longest_first(run):
            if not all(self._open[span.start : span.stop]):
                continue
            tokens = self._tokens[span.start : span.stop]
            country = COUNTRIES.get("".join(self._words(span)))
            if names := self._known_town(tokens):
                is_only = bool(country) and names.isdisjoint(self._store.stated_towns)
                town = Town(as_text(tokens), names, False, bool(country), is_only)
                self._context.towns.append(town)
                self._of_town.update(span)
            elif country and (span.stop == run.stop or span.start == 0):
                self._context.countries.append(country)
            else:
                continue
            self._close(span.start, span.stop)

    def _fillers(self, run: range) -> None:
        words = self._words(run)
        if not REGION_WORDS.isdisjoint(words) and len(words) <= 3:
            self._close(run.start, run.stop)
            return
        if self._touches_street(run) and run.start < self._reading.taken.start:
            return
        for at in run:
            word = self._tokens[at].text
            if word in POSITIONS and (word not in TOWN_PARTICLES or at == run[-1]):
                # With "3 izq", "ground floor" and "cedex 9", the neighbours go too.
                self._close(at, at + 1)
                for near in (at - 1, at + 1):
                    if near in run and _is_floor(self._tokens[near]):
                        self._close(near, near + 1)
            elif word in TOWN_WORDS and (at + 1 in self._of_town or at == run.start < run[-1]):
                self._close(at, at + 1)

    def _misspelt_town(self, run: range) -> None:
        """A run alone, or with the town beside it, which may be the start of a longer name."""
        start, stop = run.start, run.stop
        while start - 1 in self._of_town and not self._tokens[start].starts_part:
            start -= 1
        while stop in self._of_town and not self._tokens[stop].starts_part:
            stop += 1
        for span in dict.fromkeys((range(start, stop), run)):
            tokens = self._tokens[span.start : span.stop]
            if len(span) <= MOST_WORDS_A_NAME and (names := self._towns_meant(span)):
                typed = as_text(tokens)
                towns = self._context.towns
                towns[:] = [town for town in towns if span == run or town.typed not in typed]
                towns.append(Town(typed, names, is_corrected=True))
                self._of_town.update(span)
                self._close(run.start, run.stop)
                return

    def _towns_meant(self, span: range) -> frozenset[str]:
        tokens = self._tokens[span.start : span.stop]
        speller, towns = self._store.speller, self._store.towns
        has_postcode = not self._store.postcodes.isdisjoint(self._context.postcodes)
        meant: list[set[str]] = []
        for words in wordings(tokens)[:4]:
            for typed in dict.fromkeys((words, without_particles(words, TOWN_PARTICLES))):
                for key in self._store.town_spellings.one_edit_from(join(typed)):
                    glued = tokens[0].gap == ""
                    if glued and steals_letter(self._tokens, span, join(typed), key):
                        continue
                    name = wordings(tokenize(min(towns[key])))
                    if len(key) > 3 and (has_postcode or speller.is_slip(typed, key, name)):
                        meant.append(towns[key])
        return frozenset(set.intersection(*meant)) if meant else frozenset()

    def _unknown(self, run: range) -> None:
        tokens = self._tokens[run.start : run.stop]
        is_leading = run.stop <= self._reading.taken.start
        if self._is_obstacle(run, is_leading):
            self._context.obstacle = as_text(tokens)
            return
        follows = run.start - 1 in self._of_town and not tokens[0].starts_part
        precedes = run.stop in self._of_town and not self._tokens[run.stop].starts_part
        # An American or Australian state: "Springfield IL".
        is_state = follows and len(run) == 1 and len(tokens[0].text) in (2, 3)
        is_state = is_state and tokens[0].text.isascii() and tokens[0].text not in TOWN_PARTICLES
        touches = (follows or precedes) and not is_state
        self._context.unknown.append(Unknown(as_text(tokens), is_leading, touches))

    def _is_obstacle(self, run: range, is_leading: bool) -> bool:
        words, street = self._words(run), self._reading.street
        if any(word.isdecimal() for word in words):
            return True
        beside = run.stop == self._reading.taken.start or run.start == self._reading.taken.stop
        if beside and len(words) == 1 and (len(words[0]) == 1 or words[0] in QUALIFIERS):
            return True
        has_kind = any(map(tells_kind, self._words(street)))
        if not has_kind and any(len(word) > 2 and tells_kind(word) for word in words):
            return True
        if not self._touches_street(run):
            return False
        if not is_leading:
            # "5 High Street North" and "Hauptstraße 5 ab" go on with the street or the number.
            return run.start == street.stop or len(words[0]) < 3
        if run.stop < street.start:
            return not has_kind or len(words[-1]) == 1 or tells_kind(words[-1])
        first = self._tokens[street.start].text
        opens = not LEADING_KINDS.isdisjoint(ABBREVIATIONS.get(first, (first,)))
        return not opens or len(run) == 1 or self._may_qualify(run)

    def _touches_street(self, run: range) -> bool:
        taken = self._reading.taken
        if run.stop == taken.start:
            return not self._tokens[taken.start].starts_part
        return run.start == taken.stop and not self._tokens[run.start].starts_part

    def _may_qualify(self, run: range) -> bool:
        """Whether the run's last word could be the first of the street's name."""
        if run.stop != self._reading.street.start:
            return False
        word = self._tokens[run.stop - 1].text
        is_adjective = word.endswith(("ая", "ии", "ыи")) or (len(run) > 2 and word.endswith("er"))
        return is_adjective or word in QUALIFIERS or word in TOWN_PARTICLES or len(word) < 3


def _is_floor(token: Token) -> bool:
    return token.text in FLOORS or (token.is_number and len(token.text) < 3)


def _longest_first(run: range) -> Iterator[range]:
    for size in range(min(len(run), MOST_WORDS_A_NAME), 0, -1):
        for start in range(run.start, run.stop - size + 1):
            yield range(start, start + size)
