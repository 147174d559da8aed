"""Reads a transport table, and its fixed charges. The layout is told from the content."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.formats.sheets.read import FileContent
from engine.formats.sheets.sheet import Sheet
from engine.formats.transport.amount_units import without_units
from engine.formats.transport.cells import CellReader, Layout
from engine.formats.transport.plain import is_plain, plain_layout
from engine.formats.transport.sheet_choice import (
    charges_beside,
    charges_sheet,
    costs_sheet,
    only_costs,
)
from engine.formats.transport.textbook import is_textbook, textbook_layout
from engine.model.errors import InputError
from engine.model.text import Warn, ignore, quote
from engine.model.transport.table import CLOSED, MAX_NUMBER, Numbers, TransportTable

_REMEDY = "Each name appears once and each cell holds a number; a closed lane is - or empty."


def is_transport_table(path: Path) -> bool:
    """False also for a file that cannot be read, which is another reader's to explain."""
    try:
        content = _content(path, ignore)
    except InputError:
        return False
    return isinstance(content, str) or any(map(is_textbook, content))


def read_transport(path: Path, fixed: Path | None = None, warn: Warn = ignore) -> TransportTable:
    """`fixed` is a second table, of the charge for using each source and destination pair."""
    path = Path(path)
    layout, charges_layout = _layouts(path, None if fixed is None else Path(fixed), warn)
    layout, supply_factors, demand_factors = without_units(layout, warn)
    assert layout.supplies and layout.demands
    reader = CellReader(layout)
    costs = reader.lanes("cost", -MAX_NUMBER)
    supplies = reader.amounts(layout.supplies, "supply", layout.sources, "source")
    demands = reader.amounts(layout.demands, "demand", layout.destinations, "destination")
    layout.faults.refuse(_REMEDY)
    supplies, demands = _scaled(supplies, supply_factors), _scaled(demands, demand_factors)
    charges = _read_charges(charges_layout, layout, costs, warn) if charges_layout else None
    return TransportTable(
        path.stem, layout.sources, layout.destinations, supplies, demands, costs, charges
    )


def _content(path: Path, warn: Warn) -> str | list[Sheet]:
    """The text of a plain table, or the sheets of any other."""
    content = FileContent(path)
    return content.text if is_plain(content.text) else content.sheets(warn)


def _layouts(path: Path, fixed: Path | None, warn: Warn) -> tuple[Layout, Layout | None]:
    """Of the costs and of the charges."""
    content, file = _content(path, warn), path.name
    if fixed and fixed.exists() and fixed.samefile(path):
        if isinstance(content, str):
            raise only_costs(file)
        costs = costs_sheet(content, file, ignore)
        charges = charges_beside(costs, content, file, warn)
        costs = costs_sheet([sheet for sheet in content if sheet is not charges], file, warn)
        return textbook_layout(costs, file, True, warn), textbook_layout(charges, file, False, warn)
    table = _layout(content, file, True, warn)
    return table, _layout(_content(fixed, warn), fixed.name, False, warn) if fixed else None


def _layout(content: str | list[Sheet], file: str, needs_amounts: bool, warn: Warn) -> Layout:
    if isinstance(content, str):
        return plain_layout(content, file, needs_amounts)
    sheet = (costs_sheet if needs_amounts else charges_sheet)(content, file, warn)
    return textbook_layout(sheet, file, needs_amounts, warn)


def _scaled(amounts: Numbers, factors: Numbers) -> Numbers:
    """Without the noise that a product leaves in its last digits."""
    rounded = [float(f"{amount:.15g}") for amount in amounts * factors]
    return np.where(factors == 1, amounts, rounded)


def _read_charges(layout: Layout, table: Layout, costs: Numbers, warn: Warn) -> Numbers:
    charges = CellReader(layout).lanes("charge", 0)
    try:
        rows = _match(layout, table, layout.sources, table.sources, "source")
        columns = _match(layout, table, layout.destinations, table.destinations, "destination")
    except InputError as mismatch:
        layout.faults.refuse(str(mismatch))
        raise
    charges = charges[np.ix_(rows, columns)]
    for row, column in np.argwhere((charges == CLOSED) & (costs != CLOSED)):
        layout.faults.add(
            layout.lanes[rows[row]].place(columns[column]),
            f"the open lane from {table.lane(row, column)} has no charge; "
            f"write 0, or close it in {table.where}",
        )
    layout.faults.refuse()
    if np.array_equal(charges, costs):
        warn(f"{layout.where}: every charge equals its lane's cost per unit; check --fixed")
    return np.where(costs == CLOSED, 0.0, charges)


def _match(
    charges: Layout, table: Layout, given: Sequence[str], wanted: Sequence[str], noun: str
) -> list[int]:
    """Where each place of the table is among the charges: by name, if both have names."""
    if len(given) != len(wanted):
        raise charges.where.error(
            f"has {len(given)} {noun}{'s' * (len(given) != 1)}, and {table.where} "
            f"has {len(wanted)}; give a charge for every lane"
        )
    if not (charges.named and table.named):
        return list(range(len(wanted)))
    positions = {name: position for position, name in enumerate(given)}
    for name in wanted:
        if name not in positions:
            raise charges.where.error(
                f"has no {noun} {quote(name)}; use the names of {table.where}"
            )
    return [positions[name] for name in wanted]
