"""Tells which of the columns that have no effect look as if they should have one."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.formats.columns.amounts import is_money
from engine.formats.columns.column import Column, State
from engine.formats.columns.companions import weighs_the_vehicle
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.vocabulary import (
    KIND_WORDS,
    OWN_SPEED,
    SECOND_SHIFT,
    SHIPMENT,
    STATUS_WORDS,
    UNREAD_BREAK,
    UNREAD_LIMIT,
    UNREAD_WINDOW,
    YES_WORDS,
    RowStatus,
    Vocabulary,
)
from engine.formats.columns.wording import forbids_hints, rule_in_cells
from engine.formats.values.words import word_key
from engine.model.problem import Kind
from engine.model.text import quote

_CLOCK = Content.TIME | Content.RANGE
_FIGURES = NUMERIC | Content.DURATION | _CLOCK
_TIME_WORDS = Word.TIME | Word.WINDOW | Word.START | Word.END | Word.DURATION | Word.SERVICE
_AMOUNT_WORDS = Word.DEMAND | Word.CAPACITY | Word.WEIGHT | Word.VOLUME | Word.QUANTITY | Word.SIZE
_LIMITED = Word.DISTANCE | Word.TIME | Word.DURATION | Word.SHIFT | Word.ORDER | Word.ROUTE
_PLACE_WORDS = Word.LAT | Word.LON | Word.X | Word.Y
_BY_WORDS = {
    Word.PRIORITY: "looks like a priority",
    Word.SKILL | Word.CONDITION: "looks like a requirement, which the column skills would state",
    Word.WINDOW | Word.TIME | Word.DURATION: "looks like a time",
    Word.WEIGHT | Word.VOLUME | Word.CAPACITY: "looks like an amount",
    Word.STATUS | Word.CANCELLED | Word.AVAILABLE: "looks like a status",
    Word.SEQUENCE: "looks like a sequence of stops",
}
_ALSO_OF_AN_ADDRESS = ("state", "estado")
_NO_HOUSE = re.compile(r":|[^\W\d]{2}")
_LIKE_A_CODE = re.compile(r"[+0]\d+.*|\d{5,}|[\d ]{9,}")


def judge(column: Column, vocabulary: Vocabulary, read: set[str]) -> None:
    """`read` holds the fields that other columns give."""
    if column.state != State.NOTE or not column.content:
        return
    if rule := _unsupported_rule(column, vocabulary):
        column.refuse(
            f"{rule}. To plan without it, remove the column, or list it in "
            "notes = [...] under [columns] in the settings file"
        )
    elif meant := _misspelt(column, vocabulary, read):
        column.doubt(f"is not known; is it {meant}?")
    elif is_money(column) and not vocabulary.is_fleet:
        if column.title.has(_AMOUNT_WORDS) and not _has_amount(vocabulary, read):
            column.doubt("looks like money, and not like an amount of goods")
    elif vocabulary.is_fleet and column.holds(NUMERIC) and weighs_the_vehicle(column.title):
        if "capacity" not in read:
            column.doubt("looks like the weight of the vehicle, and not like what it may carry")
    elif remark := _looks_important(column, vocabulary) or rule_in_cells(column, "date" in read):
        if fields := _lacking_fields(column, vocabulary, read):
            prefix, name = "fleet." * vocabulary.is_fleet, quote(column.title.text)
            lines = " or ".join(f"{prefix}{field} = {name}" for field in fields)
            remark += f"; to use it, set {lines} under [columns] in the settings file"
        column.doubt(remark)


def doubt_shared(orders: Sequence[Column], fleet: Sequence[Column]) -> None:
    """One header in both tables may tie orders to vehicles, whatever its words."""
    theirs = {word_key(c.title.text): c for c in fleet if c.title.text and not c.field}
    for column in orders:
        other = theirs.get(word_key(column.title.text))
        if not other or column.field or column.state != State.NOTE:
            continue
        if not column.is_free or other.is_set_aside:
            continue
        name = quote(other.title.text)
        offered = {text for text in other.cells if not _LIKE_A_CODE.fullmatch(text)}
        is_remark = column.title.has(Word.REMARK | Word.ID)
        if column.holds(NUMERIC) and other.holds(NUMERIC) and not is_remark:
            column.doubt(f"holds numbers, as does the fleet's {name}, and may be an amount")
        elif column.holds(Content.TEXT) and len(offered) > 1 and offered & set(column.cells):
            column.doubt(f"shares words with the fleet's {name}; if they must match, map to skills")


def _has_amount(vocabulary: Vocabulary, read: set[str]) -> bool:
    return any(field.startswith(vocabulary.amount) for field in read)


def _lacking_fields(column: Column, vocabulary: Vocabulary, read: set[str]) -> list[str]:
    """Those that no column gives, and that both the words and the cells of this one would suit."""
    title, is_fleet = column.title, vocabulary.is_fleet
    whole, *ends = ("shift", "shift_start", "shift_end") if is_fleet else ("window", "ready", "due")
    if title.has(Word.DEPOT | Word.PICKUP | Word.MAX | Word.COST | Word.REMARK):
        return []
    if title.has(Word.BREAK) or forbids_hints(title):
        return []
    if column.holds(Content.RANGE):
        return [whole] if read.isdisjoint((whole, *ends)) else []
    if column.holds(Content.TIME):
        is_plain = whole not in read and not title.has(Word.START | Word.END | Word.ORDER)
        is_plain = is_plain and not title.unknown
        return [end for end in ends if is_plain and end not in read]
    if not column.holds(NUMERIC | Content.DURATION):
        return []
    if title.has(_TIME_WORDS) or title.time_unit or column.holds(Content.DURATION):
        is_length = not (is_fleet or title.has(Word.START | Word.END | Word.WINDOW))
        return ["service"] if is_length and "service" not in read else []
    is_lacking = title.has(_AMOUNT_WORDS & ~Word.SIZE) and not _has_amount(vocabulary, read)
    return [vocabulary.amount] if is_lacking else []


def _unsupported_rule(column: Column, vocabulary: Vocabulary) -> str:
    title = column.title
    key = word_key(re.sub(r"[(\[].*", "", title.text))
    if title.words == Word.BREAK and not any(map(str.isdigit, "".join(column.cells[:500]))):
        return ""  # A yes or no, which is only doubtful.
    for rule, pattern in vocabulary.unmodelled.items():
        if re.fullmatch(pattern, key):
            return rule
    if title.has(Word.REMARK):
        return ""
    if title.number >= 2 and column.holds(_CLOCK):
        first = replace(column, title=replace(title, number=0))
        if any(rule.fits(first) for rule in vocabulary.rules):
            if not vocabulary.is_fleet:
                return UNREAD_WINDOW
            return UNREAD_BREAK if title.has(Word.BREAK) else SECOND_SHIFT
    if not vocabulary.is_fleet:
        is_place = title.has(_PLACE_WORDS) or column.holds(Content.PLACE)
        is_origin = title.has(Word.PICKUP | Word.ORIGIN) and len(set(column.cells)) > 1
        return SHIPMENT if is_place and is_origin else ""
    if not column.holds(_FIGURES) or title.has(Word.COST):
        return ""
    if title.has(Word.BREAK):
        return UNREAD_BREAK
    if (
        title.has(Word.MAX)
        and (title.has(_LIMITED) or title.time_unit)
        and not title.has(Word.SPEED)
    ):
        return "" if title.has(_AMOUNT_WORDS & ~Word.QUANTITY) else UNREAD_LIMIT
    return OWN_SPEED if title.has(Word.SPEED) and not title.has(Word.MAX) else ""


def _misspelt(column: Column, vocabulary: Vocabulary, read: set[str]) -> str:
    """A field whose name is one slip of the keyboard away, and whose cells these could be."""
    key = word_key(column.title.bare)
    if not column.title.unknown or len(key) < 3:
        return ""
    fields = {
        field
        for known, (_, field) in vocabulary.meanings.items()
        if field not in read and _is_one_slip(key, known)
    }
    fitting = [field for field in fields if vocabulary.may_hold(field, column.content)]
    return fitting[0] if len(fitting) == 1 else ""


def _is_one_slip(typed: str, known: str) -> bool:
    """Two letters swapped; in a longer word, also one wrong, missing or added."""
    if abs(len(typed) - len(known)) > 1 or typed == known:
        return False
    same = next(i for i in range(len(known) + 1) if typed[i : i + 1] != known[i : i + 1])
    one, other = typed[same:], known[same:]
    if one[:2] == other[1::-1] and one[2:] == other[2:]:
        return True
    return len(known) > 4 and (one[1:] == other[1:] or one[1:] == other or one == other[1:])


def _looks_important(column: Column, vocabulary: Vocabulary) -> str:
    title = column.title
    if vocabulary.is_fleet and title.words == Word.BREAK and not title.unknown:
        return "looks like a break, but holds no durations"
    if vocabulary.is_fleet and title.has(Word.COST) and title.has(Word.PER):
        return "looks like a cost"
    if title.has(Word.REMARK) or word_key(title.text) in _ALSO_OF_AN_ADDRESS:
        # A house number may be 8-12.
        is_timed = column.holds(Content.RANGE) and any(map(_NO_HOUSE.search, column.cells[:50]))
        return "holds times" if is_timed else ""
    if column.holds(_CLOCK | Content.DURATION):
        return "holds times"
    if column.holds(Content.DATE):
        # A fleet's own dates are those of its upkeep.
        is_aside = title.has(Word.ORDER) or vocabulary.is_fleet or len(set(column.cells)) < 2
        return "" if is_aside else "holds several dates"
    if column.holds(Content.PLACE) or (title.has(_PLACE_WORDS) and column.holds(NUMERIC)):
        return "holds places"
    keys = {word_key(text) for text in set(column.cells[:500])}
    if not vocabulary.is_fleet and _marks_pickups(column, keys):
        return "seems to mark pickups, which the column kind would state"
    if column.holds(NUMERIC | Content.MONEY) and (remark := _figures(column, vocabulary)):
        return remark
    for words, remark in _BY_WORDS.items():
        if title.has(words):
            return remark
    if not vocabulary.is_fleet and title.has(Word.VEHICLE | Word.DRIVER | Word.ASSIGNED):
        return "looks like a choice of vehicle, but its cells are not the fleet's ids"
    is_deadline = title.has(Word.END | Word.START) and title.has(Word.DELIVERY | Word.ARRIVAL)
    if is_deadline and not title.text.lower().endswith(("to", "from")):
        return "looks like a time"
    is_off = any(STATUS_WORDS.get(key) == RowStatus.CANCELLED for key in keys)
    # A repair is also a kind of job.
    return "looks like a status" if is_off and not title.has(Word.KIND) else ""


def _marks_pickups(column: Column, keys: set[str]) -> bool:
    """By its header, over a yes or an amount, or by its cells."""
    title = column.title
    if title.has(Word.PICKUP) and not title.has(_TIME_WORDS | Word.ID):
        is_amount = title.has(_AMOUNT_WORDS) and any(key.strip("0") for key in keys)
        return is_amount or any(YES_WORDS.get(key) for key in keys)
    pickups = {key for key in keys if KIND_WORDS.get(key) == Kind.PICKUP}
    if any(len(key) > 2 for key in pickups):
        return True
    is_two_kinds = keys <= KIND_WORDS.keys() and keys != pickups
    return bool(pickups) and is_two_kinds and not title.has(Word.CUSTOMER)


def _figures(column: Column, vocabulary: Vocabulary) -> str:
    title = column.title
    if title.has(Word.COST) or title.is_money or column.holds(Content.MONEY):
        return "looks like a cost" if vocabulary.is_fleet else ""
    if title.words == Word.DISTANCE and all(map(_LIKE_A_CODE.fullmatch, column.cells[:50])):
        return ""  # What the odometer shows.
    if title.has(Word.MAX | Word.MIN | Word.DISTANCE | Word.SPEED) and not title.time_unit:
        return "looks like a limit"
    is_label = title.words in (Word.ID, Word.CUSTOMER) or column.holds(Content.TEXT)
    if is_label and not (title.unknown or title.has(_AMOUNT_WORDS | _TIME_WORDS)):
        return ""
    if title.has(_TIME_WORDS) or title.time_unit:
        return "looks like a time"
    if title.has(_AMOUNT_WORDS) or title.unit or column.holds(Content.AMOUNT):
        return "looks like an amount"
    is_code = title.has(Word.ID | Word.PLATE) or any(map(_LIKE_A_CODE.fullmatch, column.cells[:50]))
    is_row_number = list(column.cells[:3]) in (["0", "1", "2"], ["1", "2", "3"])
    return "" if is_code or is_row_number or not title.text else "holds numbers"
