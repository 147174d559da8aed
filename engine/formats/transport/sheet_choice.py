"""Which sheet of a workbook holds the costs, and which the fixed charges."""

import re
from collections.abc import Sequence

from engine.formats.files.location import Location
from engine.formats.sheets.sheet import Sheet
from engine.formats.transport.textbook import is_textbook
from engine.model.errors import InputError
from engine.model.text import Warn, quote

_CHARGES_SHEET = re.compile("charge|fixed", re.IGNORECASE)


def costs_sheet(sheets: Sequence[Sheet], file: str, warn: Warn) -> Sheet:
    sheet = max(sheets, key=lambda one: (is_textbook(one), not _named(one)), default=Sheet("", []))
    if sum(map(is_textbook, sheets)) > 1:
        warn(f"{file}: has several tables; the sheet {quote(sheet.name)} is read")
    return sheet


def charges_sheet(sheets: Sequence[Sheet], file: str, warn: Warn) -> Sheet:
    """In a file that is not the one with the costs."""
    sheet = max(sheets, key=lambda one: (_named(one), is_textbook(one)), default=Sheet("", []))
    if sum(bool(one.rows) for one in sheets) > 1 and sum(map(_named, sheets)) != 1:
        warn(f"{file}: has several sheets; the charges are read from {quote(sheet.name)}")
    return sheet


def charges_beside(costs: Sheet, sheets: Sequence[Sheet], file: str, warn: Warn) -> Sheet:
    """In the file that holds the costs too."""
    others = [sheet for sheet in sheets if sheet is not costs and sheet.rows]
    if not others:
        raise only_costs(file)
    sheet, *rivals = list(filter(_named, others)) or others
    if rivals:
        raise Location(file).error(
            f"the charges may be in {' or '.join(quote(one.name) for one in (sheet, *rivals))}; "
            'put "charge" or "fixed" in the name of just one sheet'
        )
    if not _named(sheet):
        warn(f"{file}: the charges are read from the only other sheet, {quote(sheet.name)}")
    return sheet


def only_costs(file: str) -> InputError:
    return Location(file).error(
        "holds only the costs per unit; give --fixed a second file, or a workbook with a sheet "
        'named "Charges"'
    )


def _named(sheet: Sheet) -> bool:
    return bool(_CHARGES_SHEET.search(sheet.name))
