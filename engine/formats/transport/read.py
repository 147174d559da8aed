"""Reads a transport table, and its fixed charges. The layout is told from the content."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.formats.sheets.read import FileContent
from engine.formats.sheets.sheet import Sheet
from engine.formats.transport.cells import CellReader, Layout
from engine.formats.transport.plain import is_plain, plain_layout
from engine.formats.transport.textbook import is_textbook, textbook_layout
from engine.model.errors import InputError
from engine.model.text import Warn, ignore, quote
from engine.model.transport.table import CLOSED, MAX_NUMBER, Numbers, TransportTable

_CHARGES_SHEET = re.compile("charge|fixed", re.IGNORECASE)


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
    layout = _layout(path, warn, charges=False)
    assert layout.supplies and layout.demands
    reader = CellReader(layout)
    costs = reader.lanes("cost", -MAX_NUMBER)
    supplies = reader.amounts(layout.supplies, "supply", layout.sources)
    demands = reader.amounts(layout.demands, "demand", layout.destinations)
    reader.faults.refuse("Write a number in each cell; a closed lane is - or empty.")
    charges = None if fixed is None else _read_charges(Path(fixed), layout, costs, warn)
    return TransportTable(
        path.stem, layout.sources, layout.destinations, supplies, demands, costs, charges
    )


def _content(path: Path, warn: Warn) -> str | list[Sheet]:
    """The text of a plain table, or the sheets of any other."""
    content = FileContent(path)
    return content.text if is_plain(content.text) else content.sheets(warn)


def _layout(path: Path, warn: Warn, charges: bool) -> Layout:
    content = _content(path, warn)
    if isinstance(content, str):
        return plain_layout(content, path.name, not charges)

    def fitness(sheet: Sheet) -> tuple[bool, bool]:
        named = bool(_CHARGES_SHEET.search(sheet.name))
        return (named, is_textbook(sheet)) if charges else (is_textbook(sheet), not named)

    sheet = max(content, key=fitness, default=Sheet("", []))
    if not charges and sum(map(is_textbook, content)) > 1:
        warn(f"{path.name}: has several tables; the sheet {quote(sheet.name)} is read")
    return textbook_layout(sheet, path.name, not charges, warn)


def _read_charges(path: Path, table: Layout, costs: Numbers, warn: Warn) -> Numbers:
    layout = _layout(path, warn, charges=True)
    rows = _match(layout, table, layout.sources, table.sources, "source")
    columns = _match(layout, table, layout.destinations, table.destinations, "destination")
    reader = CellReader(layout)
    charges = reader.lanes("charge", 0)[np.ix_(rows, columns)]
    for row, column in np.argwhere((charges == CLOSED) & (costs != CLOSED)):
        reader.faults.add(
            f"{layout.file}, {layout.lanes[rows[row]].place(columns[column])}",
            f"the open lane from {table.sources[row]} to {table.destinations[column]} has no "
            f"charge; write 0, or close it in {table.file}",
        )
    reader.faults.refuse()
    return np.where(costs == CLOSED, 0.0, charges)


def _match(
    charges: Layout, table: Layout, given: Sequence[str], wanted: Sequence[str], noun: str
) -> list[int]:
    """Where each place of the table stands among the charges: by name, if both have names."""
    if len(given) != len(wanted):
        raise InputError(
            f"{charges.file}: has {len(given)} {noun}{'s' * (len(given) != 1)}, and {table.file} "
            f"has {len(wanted)}; give a charge for every lane"
        )
    if not (charges.named and table.named):
        return list(range(len(wanted)))
    positions = {name: position for position, name in enumerate(given)}
    for name in wanted:
        if name not in positions:
            raise InputError(
                f"{charges.file}: has no {noun} {quote(name)}; use the names of {table.file}"
            )
    return [positions[name] for name in wanted]
