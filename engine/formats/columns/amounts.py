"""Finds the columns that hold amounts, and pairs demands with capacities by what they measure."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from engine.formats.columns.column import Column, State, Sureness
from engine.formats.columns.contents import NUMERIC, Content
from engine.formats.columns.lexicon import Word
from engine.formats.columns.rivals import choose
from engine.formats.columns.title import Title, read_title
from engine.formats.columns.vocabulary import amount_column
from engine.formats.values.amounts import COUNT, VOLUME, WEIGHT, Unit, split_unit, unit_named
from engine.formats.values.words import word_key
from engine.model.problem import Problem

_NAMED = re.compile(r"(demand|capacity|collect)[\s_.-]+(\w.*)", re.IGNORECASE)
_MEASURES = Word.DEMAND | Word.WEIGHT | Word.VOLUME | Word.QUANTITY
_IN_A_DEMAND = _MEASURES | Word.ORDER | Word.DELIVERY | Word.CUSTOMER | Word.ID
_IN_A_CAPACITY = _MEASURES | Word.CAPACITY | Word.MAX | Word.VEHICLE | Word.ID | Word.LOADING
_NOT_COUNTED = frozenset(("unit", "item", "box", "parcel", "piece", "pallet", "cage", "crate"))
"""Alone, these head the number of a thing more often than how many there are."""
_ONE_PIECE = re.compile(rf"(?<![a-z])({'|'.join(_NOT_COUNTED)})(?!e?s)", re.IGNORECASE)
_AMOUNT_OR_PRICE = ("amount", "totalamount", "orderamount", "total", "ordertotal", "charge")
_CODE = re.compile(r"0\d+|\d{5,}")
_PRICE = re.compile(r"[\d ,.]*\d[.,]\d\d")


class Dimension(NamedTuple):
    name: str
    measure: str = ""
    unit: str = ""
    """Both are empty where the tables do not say."""


def dimensions_of(problem: Problem) -> list[Dimension]:
    if problem.measures:
        pairs = zip(problem.dimensions, problem.measures, strict=True)
        return [Dimension(name, *measure) for name, measure in pairs]
    return [_by_name(name) for name in problem.dimensions]


def claim_by_name(title: Title, stem: str) -> tuple[Sureness, str] | None:
    """For a header such as `demand_volume`."""
    if (found := _NAMED.fullmatch(title.bare)) and found[1].lower() == stem:
        dimension = "_".join(re.findall(r"[^\W_]+", found[2].casefold()))
        return Sureness.OWN, amount_column(stem, dimension)
    return None


def claim_by_title(title: Title, stem: str) -> tuple[Sureness, str] | None:
    """For a header that is not one of the usual names."""
    if named := claim_by_name(title, stem):
        return named
    words, is_fleet = title.words, stem == "capacity"
    if title.unit or title.has(Word.WEIGHT | Word.VOLUME):
        words &= ~Word.SIZE
    if words & ~(_IN_A_CAPACITY if is_fleet else _IN_A_DEMAND) or title.is_money or title.time_unit:
        return None
    if title.number >= 2 or (title.has(Word.ID) and _ONE_PIECE.search(title.text)):
        return None
    counted = title.unit is not None and title.unit.measure not in (WEIGHT, VOLUME)
    if counted and (title.has(Word.WEIGHT | Word.VOLUME) or word_key(title.text) in _NOT_COUNTED):
        return None  # The weight of one piece is not the order's.
    if title.has(Word.ID) and not counted:
        return None
    is_stated = title.has(Word.CAPACITY | Word.MAX) if is_fleet else title.has(_MEASURES)
    if title.unknown:
        return (Sureness.GUESS, stem) if is_stated or not (is_fleet or words) else None
    if is_fleet and not title.has(Word.CAPACITY):
        if not (title.unit or title.has(_MEASURES)):
            return None
        if not is_stated:
            is_plain = not title.has(Word.VEHICLE | Word.QUANTITY) or counted
            return (Sureness.GUESS, stem) if is_plain else None
    if not (is_stated or title.unit):
        return None
    is_vague = words & _MEASURES == Word.QUANTITY and not title.unit
    is_vague = is_vague or word_key(title.text) in _AMOUNT_OR_PRICE
    return Sureness.GUESS if is_vague else Sureness.WORDS, stem


def measure_up(column: Column) -> None:
    """Sets what an amount column measures, or takes its claim away if it holds no amounts."""
    title = column.title
    if column.sureness > Sureness.USUAL and column.content:
        is_code = title.has(Word.ID) and all(map(_CODE.fullmatch, column.cells))
        if is_money(column) or is_code or not column.holds(NUMERIC):
            column.field = ""
            return
    is_of_pieces = column.unit is not None and column.unit.measure not in (WEIGHT, VOLUME)
    if is_of_pieces and title.has(Word.WEIGHT | Word.VOLUME) and column.sureness != Sureness.OWN:
        column.unit = None  # `Unit weight` is not counted in units.
    column.unit = column.unit or _unit_in_cells(column)
    if column.unit is not None:
        column.measure = column.unit.measure
    elif title.has(Word.WEIGHT | Word.VOLUME):
        column.measure = WEIGHT if title.has(Word.WEIGHT) else VOLUME
    elif title.unknown and column.sureness != Sureness.MAPPED:
        column.measure = "_".join(title.unknown)
    elif title.has(Word.QUANTITY):
        column.measure = COUNT


def fleet_dimensions(
    capacities: Sequence[Column], demands: Sequence[Column], flags: Mapping[str, str]
) -> list[Dimension]:
    """Reads the fleet's capacity columns. `flags` has the text of --capacity by dimension."""
    wanted = {column.measure for column in demands} | {_name(column) for column in demands}
    found: dict[str, Dimension] = {}
    groups: dict[str, list[Column]] = {}
    for rival in sorted(capacities, key=_preference):
        groups.setdefault(_name(rival) or f" {rival.measure}", []).append(rival)
    for rivals in groups.values():
        if (column := choose(rivals, rivals[0].field)) is None:
            continue
        is_usual = column.sureness <= Sureness.USUAL or column.sureness == Sureness.LOOSE
        is_main = not _name(column) and "" not in found and column.measure in ("", WEIGHT)
        # A bare `Seats` describes a van, unless the orders count seats too.
        is_stated = column.sureness != Sureness.GUESS or column.measure == WEIGHT
        if _name(column) or (is_usual and "" not in found):
            name = _name(column)
        elif _is_own_weight(column, found):
            name = None
        elif column.measure in wanted or (not found and is_stated and not column.title.unknown):
            name = "" if is_main or not (found or column.measure in wanted) else column.measure
        else:
            name = None
        if name is None or name in found:
            column.doubt("looks like a capacity that no column of the orders uses")
        else:
            column.read_as(amount_column("capacity", name))
            found[name] = Dimension(name, column.measure, column.unit.name if column.unit else "")
    for name, text in flags.items():
        unit = split_unit(text)[1]
        found.setdefault(name, Dimension(name, unit.measure, unit.name) if unit else _by_name(name))
    return sorted(found.values()) or [Dimension("")]


def _is_own_weight(column: Column, found: Mapping[str, Dimension]) -> bool:
    """Beside a `Payload`, a bare `Weight` is what the vehicle weighs."""
    is_bare = column.measure == WEIGHT and not column.title.has(Word.CAPACITY | Word.MAX)
    return is_bare and "" in found and found[""].measure in ("", WEIGHT)


def pair(columns: Sequence[Column], dimensions: Iterable[Dimension], stem: str) -> list[Dimension]:
    """Reads each amount as the dimension that it measures, which may learn its unit from it."""
    paired = _pair(columns, dimensions, stem)
    return _pair(columns, paired, "collect") if stem == "demand" else paired


def _pair(columns: Sequence[Column], dimensions: Iterable[Dimension], stem: str) -> list[Dimension]:
    free = {dimension.name: dimension for dimension in dimensions}
    left = [
        column for column in columns if column.field.startswith(stem) and column.state == State.NOTE
    ]
    paired = dict(free)
    for fits in (_has_its_name, _has_its_measure, _may_be_meant):
        for name, dimension in list(free.items()):
            rivals = [column for column in left if fits(column, dimension, len(free))]
            if column := choose(sorted(rivals, key=_preference), amount_column(stem, name)):
                column.read_as(amount_column(stem, name))
                unit = dimension.unit or (column.unit.name if column.unit else "")
                paired[name] = Dimension(name, dimension.measure or column.measure, unit)
                if dimension.measure in (WEIGHT, VOLUME) and column.measure == COUNT:
                    column.remark = f"counts pieces, but is read as the {dimension.measure}"
                del free[name]
            left = [column for column in left if column.field and column not in rivals]
    for column in left:
        _leave_unpaired(column, paired.values())
    return list(paired.values())


def _has_its_name(column: Column, dimension: Dimension, free: int) -> bool:
    if column.sureness == Sureness.MAPPED or (dimension.name and _name(column)):
        return _name(column) == dimension.name
    if dimension.name:
        return word_key(column.title.bare) == word_key(dimension.name)
    is_ours = column.sureness == Sureness.OWN and not _name(column)
    return is_ours and not _clash(column, dimension)


def _has_its_measure(column: Column, dimension: Dimension, free: int) -> bool:
    return bool(column.measure) and column.measure == dimension.measure


def _may_be_meant(column: Column, dimension: Dimension, free: int) -> bool:
    """One of the two does not say what it measures, and nothing else can be meant."""
    if (dimension.name and free > 1) or _clash(column, dimension):
        return False
    if _name(column):
        return not dimension.name and column.unit is not None and not dimension.measure
    is_soft = column.measure == COUNT and (
        column.sureness == Sureness.LOOSE or dimension.measure not in (WEIGHT, VOLUME)
    )
    is_vague = not column.measure or is_soft or dimension.measure in ("", COUNT)
    is_known = column.sureness == Sureness.MAPPED or not column.title.unknown
    return is_vague and is_known


def _clash(column: Column, dimension: Dimension) -> bool:
    measures = {column.measure if column.unit or column.measure in (WEIGHT, VOLUME) else ""}
    measures |= {dimension.measure}
    return len(measures - {"", COUNT}) > 1 and not measures.isdisjoint((WEIGHT, VOLUME))


def _leave_unpaired(column: Column, dimensions: Iterable[Dimension]) -> None:
    if not any(text.strip("0.,-") for text in column.cells) or (
        column.title.unknown and not _name(column)
    ):
        column.field = ""
    elif column.sureness <= Sureness.OWN and column.field.startswith(("demand_", "capacity_")):
        known = ", ".join(amount_column("capacity", other.name) for other in dimensions)
        lacking = amount_column("capacity", _name(column))
        column.refuse(f"the fleet has no {lacking}, only {known}; give both the same ending")
    else:
        what = column.measure if column.measure not in ("", COUNT) else "it"
        column.doubt(f"looks like an amount, but the fleet has no capacity for {what}")


def _preference(column: Column) -> tuple[bool, bool, bool, bool, int, int]:
    """A plain `capacity` is taken to be a weight before anything else."""
    is_other = column.measure not in ("", WEIGHT) and column.sureness > Sureness.MAPPED
    is_blind = column.sureness == Sureness.GUESS and not column.measure
    is_ours = column.sureness <= Sureness.OWN
    is_by_words = is_other and column.sureness in (Sureness.WORDS, Sureness.GUESS)
    return not is_ours, is_blind, is_other, is_by_words, column.sureness, column.index


def _name(column: Column) -> str:
    return column.field.partition("_")[2]


def _by_name(name: str) -> Dimension:
    title = read_title(name)
    if unit := title.unit or unit_named(name):
        return Dimension(name, unit.measure, unit.name)
    measure = WEIGHT if title.has(Word.WEIGHT) else VOLUME if title.has(Word.VOLUME) else name
    return Dimension(name, measure)


def _unit_in_cells(column: Column) -> Unit | None:
    """The commonest; where weights or volumes are in several units, kg or m3."""
    units = Counter(split_unit(text)[1] for text in set(column.cells) if not text.isdigit())
    stated = [unit for unit, _ in units.most_common() if unit is not None]
    if len(stated) > 1 and stated[0].measure in (WEIGHT, VOLUME):
        return unit_named("kg" if stated[0].measure == WEIGHT else "m3")
    return stated[0] if stated else None


def is_money(column: Column) -> bool:
    if column.holds(Content.MONEY) or column.title.is_money:
        return True
    if word_key(column.title.text) not in _AMOUNT_OR_PRICE:
        return False
    return 2 * sum(bool(_PRICE.fullmatch(text)) for text in column.cells) >= len(column.cells)
