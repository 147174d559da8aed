"""Finds the columns that complete an amount: its unit, and the number of items."""

import re
from collections.abc import Sequence

from engine.formats.columns.column import Column, State, Sureness
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.title import Title
from engine.formats.values.amounts import COUNT, UNITS, VOLUME, WEIGHT, Unit, unit_named
from engine.formats.values.cells import NOTHING
from engine.formats.values.words import fold, word_key
from engine.model.text import quote

UNIT_OF, MULTIPLIER_OF = "unit of ", "multiplier of "
"""With the amount's field, these make the field of a companion."""

_AMOUNTS = ("demand", "capacity", "collect")
_CODES = {"to": "t", "tne": "t", "mt": "t", "kgm": "kg", "lbr": "lb", "mtq": "m3", "st": "pcs"}
"""Those of SAP and UN/CEFACT, which in a header or after a number would be other words."""
_NAMES_A_UNIT = re.compile(
    r"uom|.unit|unit[^s]|einheit|unidad|medida|measure|^(me|um|u|ge)$|^ед|измер"
)
_OF_ONE_ITEM = re.compile(
    r"\b(each|ea|per|pro|je|par|por|unit|item|piece|unitaire|unitario|unidad|pieza|за|единицы|ед"
    r"|штуки|одного|1)\b|\b(stue?ck|einzel)|/ ?(pcs?|stk|ud|шт)\b"
)
_PER_WHOLE = Word.ORDER | Word.DELIVERY | Word.CUSTOMER | Word.COST | Word.MAX | Word.DATE
_GROSS = re.compile(r"gross|brut|брутто")
_NET = re.compile(r"\bnet(?!w)|netw|нетто")
_OF_THE_VEHICLE = re.compile(
    r"gross|brut|брутто|gesamt(gewicht|masse)|\b(gvwr?|gvm|mam|z ?gg|ptac|mma|tar[ae])\b|[kc][eu]rb"
    r"|unladen|empty|leer|eigen|a vide|en vacio|полная|снаряж|собствен"
)


def unit_in_cell(text: str) -> Unit | None:
    return unit_named(_CODES.get(word_key(text), text))


def weighs_the_vehicle(title: Title) -> bool:
    return bool(_OF_THE_VEHICLE.search(_spaced(title))) and not title.has(
        Word.CAPACITY | Word.VOLUME | Word.DEMAND | Word.COST
    )


def find_companions(columns: Sequence[Column], is_fleet: bool) -> None:
    """Before the amounts are paired."""
    for column in columns if is_fleet else ():
        is_guessed = column.field == "capacity" and column.sureness > Sureness.USUAL
        if is_guessed and weighs_the_vehicle(column.title):
            column.field = ""
    if not is_fleet:
        _prefer_gross(columns)
        _find_multipliers(columns)
    for column in columns:
        if column.is_free and (units := _units_in(column)):
            _give_units(column, units, columns)


def read_companions(columns: Sequence[Column]) -> None:
    """Once the amounts are paired, since a companion has an effect only if its amount has."""
    for amount in [column for column in columns if column.state == State.READ]:
        for prefix, other in ((UNIT_OF, amount.units), (MULTIPLIER_OF, amount.multiplier)):
            if other and other.state != State.READ:
                other.read_as(prefix + amount.field)
                other.remark = ""


def _spaced(title: Title) -> str:
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title.text))


def _measure(title: Title) -> str:
    if title.has(Word.WEIGHT | Word.VOLUME):
        return WEIGHT if title.has(Word.WEIGHT) else VOLUME
    return title.unit.measure if title.unit else ""


def _prefer_gross(columns: Sequence[Column]) -> None:
    demands = [column for column in columns if column.field == "demand" and column.cells]
    for net in demands:
        if net.sureness <= Sureness.USUAL or not _NET.search(_spaced(net.title)):
            continue
        alike = (other for other in demands if _measure(other.title) == _measure(net.title))
        if any(_GROSS.search(_spaced(c.title)) and len(c.cells) >= len(net.cells) for c in alike):
            net.set_aside()


def _find_multipliers(columns: Sequence[Column]) -> None:
    figures = [column for column in columns if column.holds(NUMERIC)]
    singles = [column for column in figures if _is_of_one_item(column)]
    for single in singles:
        measure, others = _measure(single.title), [c for c in figures if c not in singles]
        if any(c.field.startswith("demand") and _measure(c.title) == measure for c in others):
            single.set_aside()  # Another column has the total.
            continue
        counts = [column for column in others if _counts_items(column)]
        packages = _packages(single.title)
        fitting = [column for column in counts if _measure(column.title) in packages]
        fitting = fitting or [column for column in counts if _measure(column.title) in ("", COUNT)]
        counts = fitting or counts
        if len(counts) == 1 and (fitting or not packages):
            single.field, single.sureness, single.multiplier = "demand", Sureness.WORDS, counts[0]
            single.unit = single.unit if single.unit and single.unit.measure == measure else None
            single.remark = f"is for one item, so it is multiplied by {quote(counts[0].title.text)}"
        elif counts:
            single.refuse(
                f"it is the {measure} of one item, and it is not clear which column counts them. "
                f"Add a column with each order's total {measure}"
            )
        elif single.field:
            single.remark = "is read as the whole order's, since no column counts the items"
    for column in figures:
        # `Pallet weight` may be that of one pallet or of all.
        if column.field == "demand" and column not in singles and column.title.has(Word.WEIGHT):
            counts = [c for c in figures if _measure(c.title) in _packages(column.title)]
            if column.sureness != Sureness.MAPPED and any(set(c.cells) != {"1"} for c in counts):
                column.remark = "is read as the whole order's, and not as that of one package"


def _packages(title: Title) -> set[str]:
    """The kinds of container that it names."""
    words = re.findall(r"\w+", _spaced(title))
    return {UNITS[word].measure for word in words if word in UNITS} - {WEIGHT, VOLUME, COUNT}


def _is_of_one_item(column: Column) -> bool:
    title = column.title
    if column.sureness == Sureness.MAPPED or column.field not in ("", "demand"):
        return False
    if _measure(title) not in (WEIGHT, VOLUME) or title.is_money:
        return False
    if title.has(_PER_WHOLE | Word.REMARK | Word.PICKUP | Word.RETURN | Word.DISTANCE):
        return False
    text = re.sub(r"[\W_]*1\W*$", "", _spaced(title))  # `Weight 1` is the first weight.
    return bool(_OF_ONE_ITEM.search(text)) and not re.search("total|gesamt|общ", text)


def _counts_items(column: Column) -> bool:
    title = column.title
    if _measure(title) in (WEIGHT, VOLUME) or title.has(Word.PER | Word.COST | Word.REMARK):
        return False
    is_amount = column.field.startswith("demand") and "amount" not in title.text.lower()
    return is_amount and (title.has(Word.QUANTITY) or title.unit is not None)


def _units_in(column: Column) -> set[Unit]:
    """Those that its cells name, if it is a column of units."""
    texts = {text for text in column.cells if text.lower() not in NOTHING}
    if len(texts) > len(UNITS) or not column.holds(Content.TEXT):
        return set()
    known = {text: unit for text in texts if (unit := unit_in_cell(text))}
    if _NAMES_A_UNIT.search(word_key(column.title.text)):
        return set(known.values())
    # L is also a size and a flat, and TO and MT are also states.
    is_plain = any(len(text) > 1 and unit_named(text) for text in known)
    is_tonnes = texts <= {"t", "т"}
    return set(known.values()) if 2 * len(known) > len(texts) and (is_plain or is_tonnes) else set()


def _give_units(column: Column, units: set[Unit], columns: Sequence[Column]) -> None:
    measures = {unit.measure for unit in units}
    amounts = [c for c in columns if c.field.startswith(_AMOUNTS) and c.holds(NUMERIC)]
    suited = [c for c in amounts if _measure(c.title) in ("", *measures) and not c.units]
    left = next((c for c in columns if c.index == column.index - 1), column)
    if measures.isdisjoint((WEIGHT, VOLUME)):
        if left not in suited or left.unit or measures == {COUNT}:
            return
        if len(units) > 1:
            column.doubt("names several kinds of package, which are all counted alike")
        elif _NAMES_A_UNIT.search(word_key(column.title.text)) or "unit" in _spaced(column.title):
            left.units, left.unit = column, next(iter(units))
            column.set_aside()
        return
    if left.is_free and left.holds(NUMERIC) and not column.title.has(Word.WEIGHT | Word.VOLUME):
        suited = []  # They are the units of a column that is not read.
    named = column.title.words & (Word.WEIGHT | Word.VOLUME | Word.QUANTITY | Word.CAPACITY)
    owners = (
        [c for c in suited if c.title.has(named)]
        or [c for c in suited if c is left]
        or [c for c in suited if _measure(c.title) and not c.unit]
        or suited
    )
    if not owners:
        column.doubt("holds units, but no amount was found that they belong to")
    elif len(owners) > 1 and len({_measure(c.title) or c.index for c in owners}) > 1:
        column.refuse("it holds units; move it to the right of the amount that they belong to")
    elif clash := next((c for c in owners if c.unit and units != {c.unit}), None):
        column.refuse(f"it holds other units than {quote(clash.title.text)} names; remove one")
    else:
        base = unit_named("kg" if WEIGHT in measures else "m3")
        for owner in owners:
            owner.units, owner.unit = column, next(iter(units)) if len(units) == 1 else base
        column.set_aside()
