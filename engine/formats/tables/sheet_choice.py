"""Which sheet of a workbook holds the orders, and which the fleet."""

import re
from collections.abc import Sequence

from engine.formats.columns.recognise import Recogniser
from engine.formats.columns.vocabulary import FLEET, REQUESTS, ColumnMapping
from engine.formats.sheets.sheet import Sheet
from engine.formats.tables.header import likely_fields
from engine.model.text import Warn, quote

_FLEET_NAME = re.compile(
    r"fleet|vehicle|\bvans\b|truck|fahrzeug|flotte|fuhrpark|v[eé]h[ií]cul|flota|парк|машин|транспорт",
    re.IGNORECASE,
)
_ORDERS_NAME = re.compile(
    r"order|job|stop|deliver|request|auftr[aä]g|commande|pedido|заказ|заявк", re.IGNORECASE
)
_FLEET_ONLY = {"capacity", "shift_start", "shift_end", "fixed_cost"}
_SHEETS_WEIGHED = 50


def fleet_sheet(sheets: Sequence[Sheet], mapping: ColumnMapping) -> Sheet | None:
    reader = Recogniser(FLEET, mapping)
    sheets = sheets[:_SHEETS_WEIGHED]
    named = [sheet for sheet in sheets if _FLEET_NAME.search(sheet.name)]
    unnamed = [sheet for sheet in sheets if not _ORDERS_NAME.search(sheet.name)]
    alike = [sheet for sheet in unnamed if likely_fields(sheet, reader, surely=True) & _FLEET_ONLY]
    return max(named or alike, key=lambda sheet: len(likely_fields(sheet, reader)), default=None)


def orders_sheet(
    sheets: Sequence[Sheet], file: str, mapping: ColumnMapping, warn: Warn, has_map: bool = False
) -> Sheet:
    """The first that has ids and places or actions, among those named like orders if any are."""
    if len(sheets) < 2:
        return sheets[0] if sheets else Sheet("", [])
    reader, fleet = Recogniser(REQUESTS.with_map(has_map), mapping), fleet_sheet(sheets, mapping)
    others = [sheet for sheet in sheets[:_SHEETS_WEIGHED] if sheet is not fleet]
    placed = {"lat", "x", "coordinates", "action"}
    usable = [s for s in others if likely_fields(s, reader) & {*placed, "address", "street"}]
    chosen = max(
        usable or others,
        key=lambda sheet: (
            bool(_ORDERS_NAME.search(sheet.name)),
            bool(likely_fields(sheet, reader) & placed),
            bool(likely_fields(sheet, reader)),
        ),
    )
    if rest := [quote(sheet.name) for sheet in usable if sheet is not chosen]:
        warn(f"{file}: the sheet {quote(chosen.name)} is read, and not {', '.join(rest)}")
    return chosen
