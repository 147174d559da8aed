"""Gives each column of a table its field, by the user's mapping, its header and its cells."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from engine.formats.columns import amounts
from engine.formats.columns.address_titles import address_title
from engine.formats.columns.addresses import claim_addresses
from engine.formats.columns.column import Column, State, Sureness
from engine.formats.columns.companions import find_companions, read_companions
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.doubts import judge
from engine.formats.columns.lexicon import Word
from engine.formats.columns.marks import doubt_marks, find_exclusions
from engine.formats.columns.rivals import choose
from engine.formats.columns.rule_columns import check_rule_columns, is_rule
from engine.formats.columns.shipments import claim_ends, place_in_title
from engine.formats.columns.title import LONGEST, Title, read_title, time_unit_named
from engine.formats.columns.vocabulary import (
    FURTHER_WINDOW,
    KIND_WORDS,
    NOTES,
    ColumnMapping,
    Vocabulary,
    status_of,
)
from engine.formats.columns.wording import holds_kinds, holds_vehicles
from engine.formats.values.cells import MAX_WINDOWS
from engine.formats.values.words import word_key

_CUSTOMER = ("customer", "client", "клиент")
_ONLY_OF_VEHICLES = Word.CAPACITY | Word.SHIFT | Word.FIXED | Word.RELOAD | Word.MAX
_BINDING = re.compile(r"max_.*|break.*|speed_factor|(from_)?(ready|due|window)\d")
"""A plan that lacks one of these cannot be driven, so a doubt about one refuses the table."""
_LAST_WORD = re.compile(r"(.+)[ _]([^ _]+)")
_Claim = tuple[Sureness, str]


class Recogniser:
    def __init__(self, vocabulary: Vocabulary, mapping: ColumnMapping) -> None:
        self.vocabulary = vocabulary
        pairs = vocabulary.own_part(mapping)
        self._mapped = {word_key(title): field for field, title in pairs if word_key(title)}
        self._mapped |= {title.strip().casefold(): field for field, title in pairs}
        self.fields_of = lru_cache(maxsize=None)(self._fields_of)

    def _fields_of(self, text: str, surely: bool = False) -> frozenset[str]:
        """What a header may mean, before its cells are seen."""
        if not text or len(text) > LONGEST or text[0].isdigit():
            return frozenset()
        title = read_title(text)
        claims = [self._by_mapping(title), self._by_name(title)]
        claims += [
            (rule.sureness, rule.field) for rule in self.vocabulary.rules if rule.fits_title(title)
        ]
        claims += [None if title.unknown else amounts.claim_by_title(title, self.vocabulary.amount)]
        address = address_title(text) if self.vocabulary.has_map else None
        if address and not address.is_bare and (name := address.field(self.vocabulary.is_fleet)):
            claims.append((Sureness.USUAL, name))
        sure = Sureness.WORDS if title.has(_ONLY_OF_VEHICLES) else Sureness.USUAL
        limit = sure if surely else Sureness.GUESS
        if not (any(claims) or self.vocabulary.is_fleet) and (place := place_in_title(title)):
            claims.append((Sureness.WORDS, place))
        found = sorted(claim for claim in claims if claim and claim[0] <= limit)
        return frozenset(field for _, field in found[:1])

    def claim(self, columns: Sequence[Column], vehicle_ids: Collection[str] = ()) -> None:
        """Reads every column but the amounts, which keep their claim until they are paired."""
        for column in columns:
            column.unit, column.time_unit = column.title.unit, column.title.time_unit
            if claim := self._by_mapping(column.title) or self._best_claim(column, vehicle_ids):
                column.sureness, column.field = claim
            if column.field == NOTES:
                column.field = ""
        claim_addresses(columns, self.vocabulary)
        if not self.vocabulary.is_fleet:
            claim_ends(columns, self.vocabulary, lambda column: self._best_claim(column, ()))
        self._fill_gaps(columns)
        check_rule_columns(columns)
        self._prefer_names(columns)
        find_exclusions(columns, self.vocabulary.is_fleet)
        find_companions(columns, self.vocabulary.is_fleet)
        rivals: dict[str, list[Column]] = {}
        for column in sorted(columns, key=lambda column: (column.sureness, column.index)):
            if column.field.partition("_")[0] in (self.vocabulary.amount, "collect"):
                amounts.measure_up(column)
            elif column.field and column.state != State.READ:
                rivals.setdefault(column.field, []).append(column)
        for field, claimants in rivals.items():
            chosen = choose(claimants, field)
            is_guessed_count = chosen and field == "count" and chosen.sureness == Sureness.GUESS
            if chosen and is_guessed_count and chosen.title.text.lower() == "amount":
                chosen.doubt("may be a number of vehicles, a capacity or a price")
            elif chosen:
                chosen.read_as(field)
                if is_guessed_count:
                    chosen.remark = "is read as the number of such vehicles, and not as a capacity"
            for column in claimants if _BINDING.fullmatch(field) else ():
                if column.state == State.DOUBTFUL:
                    column.refuse(f"it {column.remark}")
        _one_way_for_each(columns)
        for column in () if self.vocabulary.is_fleet else columns:
            if column.is_free and holds_vehicles(column, vehicle_ids):
                column.doubt("holds the fleet's ids; to pin orders to them, map it to vehicle")

    def judge_the_rest(self, columns: Sequence[Column]) -> None:
        read_companions(columns)
        read = {column.field for column in columns}
        for column in columns:
            if column.sureness != Sureness.MAPPED and not column.is_set_aside:
                judge(column, self.vocabulary, read)
        doubt_marks(columns, self.vocabulary.is_fleet)

    def _prefer_names(self, columns: Sequence[Column]) -> None:
        """One of our names, even a loose one, comes before a header that is known by its words."""
        for field in {column.field for column in columns} - {"", self.vocabulary.amount}:
            rivals = [column for column in columns if column.field == field and column.cells]
            named = [column for column in rivals if self._by_name(column.title)]
            if len(named) != 1 or len(rivals) < 2 or named[0].sureness <= Sureness.USUAL:
                continue
            # Beside clock times, the numbers under `From` are something else.
            is_timed = any(column.holds(Content.TIME | Content.RANGE) for column in rivals)
            is_odd = is_timed and field != "service" and not named[0].holds(~NUMERIC)
            if not is_odd and _suits(named[0], field, ()):
                named[0].sureness = Sureness.USUAL

    def is_mapped(self, text: str) -> bool:
        return self._by_mapping(read_title(text)) is not None

    def _by_mapping(self, title: Title) -> _Claim | None:
        keys = (title.text.casefold(), word_key(title.text), word_key(title.bare))
        field = next((self._mapped[key] for key in keys if key in self._mapped), None)
        return None if field is None else (Sureness.MAPPED, field)

    def _by_name(self, title: Title) -> _Claim | None:
        keys = map(word_key, (title.text, title.bare, title.bare.lstrip("# ")))
        meanings = self.vocabulary.meanings
        if named := next((meanings[key] for key in keys if key in meanings), None):
            return named
        if (found := _LAST_WORD.fullmatch(title.text)) and time_unit_named(found[2]):
            named = meanings.get(word_key(found[1]))  # As in setup_min.
        return named if named and is_rule(named[1]) else None

    def _further_window(self, column: Column) -> _Claim | None:
        title = column.title
        if self.vocabulary.is_fleet or not 2 <= title.number <= MAX_WINDOWS:
            return None
        if (key := word_key(title.bare)) in self.vocabulary.cell_names and key[-1].isdigit():
            return Sureness.OWN, key
        if not (column.holds(Content.TIME | Content.RANGE) or re.fullmatch(FURTHER_WINDOW, key)):
            return None
        rules = (rule for rule in self.vocabulary.rules if rule.fits_further_window(column))
        return min(((rule.sureness, f"{rule.field}{title.number}") for rule in rules), default=None)

    def _best_claim(self, column: Column, vehicle_ids: Collection[str]) -> _Claim | None:
        title, vocabulary = column.title, self.vocabulary
        if len(title.text) > LONGEST:
            return None
        if further := self._further_window(column):
            return further
        collect = None if vocabulary.is_fleet else amounts.claim_by_name(title, "collect")
        if collect and column.holds(NUMERIC) and not title.has(Word.START | Word.END | Word.TIME):
            return collect
        claims = [(rule.sureness, rule.field) for rule in vocabulary.rules if rule.fits(column)]
        amount = amounts.claim_by_title(title, vocabulary.amount)
        if amount and (
            amount[0] == Sureness.OWN or column.holds(NUMERIC | Content.MONEY) or not column.content
        ):
            claims.append(amount)
        claims = [claim for claim in claims if _suits(column, claim[1], vehicle_ids)]
        by_words = min(claims, key=lambda claim: claim[0], default=None)
        if (named := self._by_name(title)) is None:
            return by_words
        sureness, field = named
        if vocabulary.may_hold(field, column.content):
            # `Time window (from)` is more than its first part, and `Capacity (m3)` is not.
            has_more = title.words != read_title(title.bare).words
            if has_more and by_words and word_key(title.text) not in vocabulary.meanings:
                return by_words
            if field == "kind" and sureness == Sureness.LOOSE and not _suits(column, field, ()):
                return None
            if by_words and by_words[1] == field and field != vocabulary.amount:
                return min(named, by_words) if field != "id" else named
            return named
        # A sure name keeps its column, so that its bad cells are told.
        if sureness < Sureness.LOOSE and (by_words is None or by_words[1] == field):
            return named
        return by_words

    def _fill_gaps(self, columns: Sequence[Column]) -> None:
        """What a table cannot do without is looked for among the other columns."""
        fields = {column.field for column in columns}
        if "id" not in fields:
            for column in columns:
                if column.field == "name" and word_key(column.title.text) in _CUSTOMER:
                    column.field = "id"
                    break
        if "kind" not in fields and not self.vocabulary.is_fleet:
            kinds = [column for column in columns if column.is_free and holds_kinds(column)]
            if len(kinds) == 1:
                kinds[0].field = "kind"
        if fields.isdisjoint(("lat", "x", "coordinates")) and not self.vocabulary.is_fleet:
            free = (c for c in columns if not c.field and c.sureness != Sureness.MAPPED)
            places = [column for column in free if column.content == Content.PLACE]
            if len(places) == 1 and not places[0].title.has(Word.DEPOT | Word.ORIGIN):
                places[0].field = "coordinates"


def _suits(column: Column, field: str, vehicle_ids: Collection[str]) -> bool:
    """What the cells must show before a header's words are believed."""
    match field:
        case "id":
            return len(set(column.cells)) == len(column.cells) > 0
        case "kind":
            keys = {word_key(text) for text in set(column.cells)} - {""}
            known = keys & KIND_WORDS.keys()
            # Single letters are as often the user's own classes: A, B, C, D.
            return known == keys or known >= {"p", "d"} or any(len(key) > 1 for key in known)
        case "vehicle":
            return bool(column.cells) and all(text in vehicle_ids for text in set(column.cells))
        case "status":
            # One short word proves little: OK is also a part of an address.
            statuses = {text: status_of(text, column.title) for text in set(column.cells)}
            told = [text for text, status in statuses.items() if status]
            return 2 * len(told) > len(statuses) or any(text != "OK" for text in told)
        case "priority":
            return column.holds(Content.NUMBER | Content.TEXT) or not column.content
    return True


def _one_way_for_each(columns: Sequence[Column]) -> None:
    """Where the ends of a pair have columns of their own, one for both is only a note."""
    read = {column.field: column for column in columns if column.state == State.READ}
    pairs = {
        "coordinates": ("lat", "lon"),
        "end_coordinates": ("end_lat", "end_lon"),
        "window": ("ready", "due"),
        "from_coordinates": ("from_lat", "from_lon"),
        "from_window": ("from_ready", "from_due"),
        "shift": ("shift_start", "shift_end"),
    }
    for field, ends in pairs.items():
        whole = read.get(field)
        if whole and whole.sureness > Sureness.USUAL and read.keys() >= set(ends):
            whole.state, whole.field = State.NOTE, ""
