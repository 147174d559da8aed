"""Tells which of the columns that have no effect look as if they should have one."""

import re
from dataclasses import replace

from engine.formats.columns.column import Column, State
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.vocabulary import KIND_WORDS, STATUS_WORDS, RowStatus, Vocabulary
from engine.formats.values.words import word_key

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
_LIKE_A_CODE = re.compile(r"[+0]\d+.*|\d{5,}|[\d ]{9,}")


def judge(column: Column, vocabulary: Vocabulary, read: set[str]) -> None:
    """`read` holds the fields that other columns give."""
    if column.state != State.NOTE or not column.content:
        return
    if rule := _unsupported_rule(column, vocabulary):
        column.refuse(
            f"{rule} is not supported. To plan without it, remove the column, or list it in "
            "notes = [...] under [columns] in the settings file"
        )
    elif meant := _misspelt(column, vocabulary, read):
        column.doubt(f"is not known; is it {meant}?")
    elif remark := _looks_important(column, vocabulary):
        column.doubt(remark)


def _unsupported_rule(column: Column, vocabulary: Vocabulary) -> str:
    title = column.title
    key = word_key(re.sub(r"[(\[].*", "", title.text))
    for rule, pattern in vocabulary.unmodelled.items():
        if re.fullmatch(pattern, key):
            return rule
    if title.has(Word.REMARK):
        return ""
    if title.number >= 2 and column.holds(_CLOCK):
        first = replace(column, title=replace(title, number=0))
        if any(rule.fits(first) for rule in vocabulary.rules):
            return "a second shift" if vocabulary.is_fleet else "a second time window"
    if not vocabulary.is_fleet:
        is_place = title.has(_PLACE_WORDS) or column.holds(Content.PLACE)
        is_origin = title.has(Word.PICKUP | Word.ORIGIN) and len(set(column.cells)) > 1
        return "a shipment from one place to another" if is_place and is_origin else ""
    if not column.holds(_FIGURES) or title.has(Word.COST):
        return ""
    if title.has(Word.BREAK):
        return "a break"
    if (
        title.has(Word.MAX)
        and (title.has(_LIMITED) or title.time_unit)
        and not title.has(Word.SPEED)
    ):
        return "" if title.has(_AMOUNT_WORDS & ~Word.QUANTITY) else "a limit on a route"
    return "a vehicle's own speed" if title.has(Word.SPEED) and not title.has(Word.MAX) else ""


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
    if column.holds(Content.RANGE):
        return "holds times"
    if title.has(Word.REMARK):
        return ""
    if column.holds(_CLOCK | Content.DURATION):
        return "holds times"
    if column.holds(Content.DATE):
        is_past = title.has(Word.ORDER) or len(set(column.cells)) < 2
        return "" if is_past else "holds several dates"
    if column.holds(Content.PLACE) or (title.has(_PLACE_WORDS) and column.holds(NUMERIC)):
        return "holds places"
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
    keys = {word_key(text) for text in set(column.cells[:500])}
    if any(STATUS_WORDS.get(key) == RowStatus.CANCELLED for key in keys):
        return "looks like a status"
    if not vocabulary.is_fleet and len({KIND_WORDS.get(key) for key in keys} - {None}) > 1:
        return "looks like the kind of order" if keys <= KIND_WORDS.keys() else ""
    return ""


def _figures(column: Column, vocabulary: Vocabulary) -> str:
    title = column.title
    if title.has(Word.COST) or title.is_money or column.holds(Content.MONEY):
        return "looks like a cost" if vocabulary.is_fleet else ""
    if title.has(Word.MAX | Word.MIN | Word.DISTANCE | Word.SPEED) and not title.time_unit:
        return "looks like a limit"
    if title.has(_TIME_WORDS) or title.time_unit:
        return "looks like a time"
    if title.has(_AMOUNT_WORDS) or title.unit or column.holds(Content.AMOUNT):
        return "looks like an amount"
    is_code = title.has(Word.ID | Word.PLATE) or any(map(_LIKE_A_CODE.fullmatch, column.cells[:50]))
    is_row_number = list(column.cells[:3]) in (["0", "1", "2"], ["1", "2", "3"])
    return "" if is_code or is_row_number or not title.text else "holds numbers"
