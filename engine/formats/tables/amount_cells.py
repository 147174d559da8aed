"""Completes a row's amounts with the unit and the number of items that other columns give."""

from engine.formats.columns.column import Column
from engine.formats.columns.companions import unit_in_cell
from engine.formats.values.amounts import split_unit
from engine.formats.values.cells import NOTHING
from engine.formats.values.numbers import parse_amount
from engine.model.errors import InputError
from engine.model.text import quote


def with_row_unit(amount: str, unit: str, units: Column, is_only_one: bool) -> str:
    """An empty unit is clear only where the other rows all have the same."""
    if split_unit(amount)[1] or amount.lower() in NOTHING or not amount.strip("0.,"):
        return amount
    if known := unit_in_cell(unit):
        return f"{amount} {known.name}"
    if is_only_one and not unit:
        return amount
    said = f"{quote(unit)}, which is no unit that we know" if unit else "empty"
    raise InputError(f"its unit in the column {quote(units.title.text)} is {said}")


def multiplied(amount: str, count: str, counts: Column) -> str:
    if amount.lower() in NOTHING:
        return amount
    number, unit = split_unit(amount)
    each = parse_amount(number)
    try:
        total = f"{each * parse_amount(split_unit(count)[0]):.6f}".rstrip("0").rstrip(".")
    except InputError:
        cause = (
            f"it is for one item, and {quote(counts.title.text)} does not say how many there are"
        )
        raise InputError(cause) from None
    return f"{total} {unit.name}" if unit else total
