"""Accounts for every word beside the street and number: town, postcode, flat, addressee."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.maps.addresses.leftovers import Role, Unknown, role_of
from engine.maps.addresses.localities import postcode_key
from engine.maps.addresses.numbers import read_number
from engine.maps.addresses.readings import MOST_WORDS_A_NAME, Reading, Text, steals_letter
from engine.maps.addresses.spellings import (
    join,
    short_town,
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
    MONTHS,
    ORDINAL_ENDINGS,
    PARTICLES,
    PHONE_WORDS,
    POSITIONS,
    QUALIFIERS,
    REGION_WORDS,
    SETTLEMENT_WORDS,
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
        self._of_short_town: set[int] = set()
        self._of_name: set[int] = set()

    def settle(self) -> Context:
        for step in (self._addressee, self._units, self._postcodes):
            for run in self._runs():
                step(run)
        for run in self._runs(across_parts=True):
            self._towns(run)
        for step in (self._regions, self._fillers, self._misspelt_town, self._unknown):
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

    def _of(self, run: range) -> tuple[Token, ...]:
        return self._tokens[run.start : run.stop]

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
            # What follows may begin the street, but is no town: "Acme Ltd Ashby" may be a branch.
            self._of_name.update(self._name_from(forms[-1] + 1, run))
            if not is_leading:
                self._context.unknown.append(Unknown(as_text(self._of(run)), Role.NAME))
            return
        elif words[0] not in ADDRESSEES:
            return
        name = range(run.start, self._name_from(run.start + 2, run).stop)
        if len(name) < 2 or (self._touches_street(name) and self._may_qualify(name)):
            return
        self._close(name.start, name.stop)
        if len([word for word in self._words(name) if word not in ADDRESSEES]) > 1:
            # The last word of "c/o Meier Hamburg" may be a town.
            typed = as_text(self._of(name)).replace("careof", "c/o")
            self._context.unknown.append(Unknown(typed, Role.NAME))

    def _name_from(self, start: int, run: range) -> range:
        """A town does not end a name, since people and firms are named as towns are."""
        for at in range(start, run.stop):
            token = self._tokens[at]
            is_initial = token.is_letter and at + 1 not in run
            is_place = token.text in SETTLEMENT_WORDS and not is_initial
            if token.is_number or token.text in UNITS or is_place:
                return range(start, at)
        return range(start, run.stop)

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
            if self._tokens[at].text in PHONE_WORDS:
                return
            if self._tokens[at].is_number and 4 <= len(self._tokens[at].text) <= 6:
                self._context.postcodes.append(postcode_key(self._tokens[at].text))
                self._close(at, at + 1)

    def _known_town(self, tokens: tuple[Token, ...]) -> frozenset[str]:
        towns = self._store.towns
        return frozenset(name for key in town_keys(tokens) for name in towns.get(key, ()))

    def _towns(self, run: range) -> None:
        for span in _longest_first(run):
            if not all(self._open[span.start : span.stop]) or self._of_name.intersection(span):
                continue
            tokens = self._tokens[span.start : span.stop]
            country = COUNTRIES.get("".join(self._words(span)))
            if names := self._known_town(tokens):
                is_only = bool(country) and names.isdisjoint(self._store.stated_towns)
                town = Town(as_text(tokens), names, False, bool(country), is_only)
                if all(town_keys(short_town(tokenize(n))) & town_keys(tokens) for n in names):
                    span, town = self._with_ending(span, run, town)
                self._context.towns.append(town)
                self._of_town.update(span)
            elif country and (span.stop == run.stop or span.start == 0):
                self._context.countries.append(country)
            else:
                continue
            self._close(span.start, span.stop)

    def _with_ending(self, span: range, run: range, town: Town) -> tuple[range, Town]:
        """Takes in the "a. d. Peg." that is short for the rest of the town's name."""
        rest = range(span.stop, run.stop)
        at = next((at for at in rest if self._tokens[at].text not in TOWN_PARTICLES), None)
        if at is not None and self._open[at] and len(word := self._tokens[at].text) > 2:
            names = frozenset(n for n in town.names if tokenize(n)[-1].text.startswith(word))
            if names:
                span = range(span.start, at + 1)
                return span, Town(as_text(self._of(span)), names, is_corrected=True)
        self._of_short_town.update(span)
        return span, town

    def _regions(self, run: range) -> None:
        """Only the region's own words go, as the one beside them may be a town."""
        words = self._words(run)
        at = next((at for at in run if self._tokens[at].text in REGION_WORDS), None)
        if at is None:
            return
        after = words[at - run.start + 1 :]
        is_latin = self._tokens[at].text.isascii()
        has_town_next = run.stop in self._of_town and not self._tokens[run.stop].starts_part
        if is_latin and has_town_next and PARTICLES.issuperset(after):
            self._close(at, run.stop)
        elif is_latin and len(words) <= 3 and (at == run.start or not after):
            self._close(run.start, run.stop)
        elif at == run.start:
            is_named = bool(after) and after[0] not in SETTLEMENT_WORDS
            self._close(at, at + 1 + is_named)
        elif not is_latin:
            self._close(at - 1, at + 1)

    def _fillers(self, run: range) -> None:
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
            elif word in TOWN_WORDS and (self._is_before_town(at) or at == run.start < run[-1]):
                self._close(at, at + 1)

    def _is_before_town(self, at: int) -> bool:
        return at + 1 in self._of_town and not self._tokens[at + 1].starts_part

    def _misspelt_town(self, run: range) -> None:
        """A run alone, or with the town beside it, which may be the start of a longer name."""
        if self._of_name.intersection(run):
            return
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
        role = role_of(self._tokens, run, self._reading.taken, self._of_town, self._of_short_town)
        self._context.unknown.append(Unknown(as_text(tokens), role, is_leading))

    def _is_obstacle(self, run: range, is_leading: bool) -> bool:
        words, street = self._words(run), self._reading.street
        if any(word.isdecimal() for word in words):
            return True
        beside = run.stop == self._reading.taken.start or run.start == self._reading.taken.stop
        if beside and words[0] in MONTHS and self._tokens[run.start].gap in (".", "-"):
            # A spreadsheet has made the date "02. Apr" of the number 2-4.
            return True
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
