"""Which sheet of a workbook holds the orders, and which the fleet."""

import re
from collections.abc import Mapping, Sequence

from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.columns import FLEET, REQUESTS
from engine.formats.tables.header import HeaderReader
from engine.model.text import Warn, quote

_FLEET_NAME = re.compile(r"fleet|vehicle|\bvans\b|truck|парк|машин|транспорт", re.IGNORECASE)
_ORDERS_NAME = re.compile(r"order|job|stop|deliver|request|заказ|заявк", re.IGNORECASE)
_FLEET_ONLY = {"capacity", "shift_start", "shift_end", "fixed_cost"}
_SHEETS_WEIGHED = 50


def fleet_sheet(sheets: Sequence[Sheet], mapping: Mapping[str, str]) -> Sheet | None:
    reader = HeaderReader(FLEET, FLEET.own_part(mapping))
    sheets = sheets[:_SHEETS_WEIGHED]
    named = [sheet for sheet in sheets if _FLEET_NAME.search(sheet.name)]
    unnamed = [sheet for sheet in sheets if not _ORDERS_NAME.search(sheet.name)]
    alike = [sheet for sheet in unnamed if reader.names(sheet, surely=True) & _FLEET_ONLY]
    return max(named or alike, key=lambda sheet: len(reader.names(sheet)), default=None)


def orders_sheet(
    sheets: Sequence[Sheet], file: str, mapping: Mapping[str, str], warn: Warn
) -> Sheet:
    """The first that has ids and places or actions, among those named like orders if any are."""
    if len(sheets) < 2:
        return sheets[0] if sheets else Sheet("", [])
    reader, fleet = HeaderReader(REQUESTS, REQUESTS.own_part(mapping)), fleet_sheet(sheets, mapping)
    others = [sheet for sheet in sheets[:_SHEETS_WEIGHED] if sheet is not fleet]
    usable = [sheet for sheet in others if reader.names(sheet) & {"lat", "x", "action"}]
    chosen = max(
        usable or others,
        key=lambda sheet: (bool(_ORDERS_NAME.search(sheet.name)), bool(reader.names(sheet))),
    )
    if rest := [quote(sheet.name) for sheet in usable if sheet is not chosen]:
        warn(f"{file}: the sheet {quote(chosen.name)} is read, and not {', '.join(rest)}")
    return chosen
