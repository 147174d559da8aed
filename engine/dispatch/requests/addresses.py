"""Gives a request the coordinates of the addresses that it names, on a day that has a map."""

from dataclasses import replace

from engine.dispatch.requests.shipments import aimed_at_part
from engine.dispatch.requests.types import Action, Applied, Request
from engine.dispatch.state.day import Day
from engine.formats.orders.addresses import map_of, placed_cells
from engine.model.errors import InputError
from engine.model.text import Warn, ignore, quote

_WITH_A_PLACE = (Action.ADD, Action.UPDATE, Action.POSITION, Action.VEHICLE)


def placed(day: Day, request: Request, tell: Warn = ignore) -> Request:
    """`tell` hears of each match that is not exact."""
    if request.order is not None or request.action not in _WITH_A_PLACE:
        return request
    if (map_path := map_of(day.base_problem)) is None:
        return request
    is_fleet, notes = request.action == Action.VEHICLE, None
    if request.action in (Action.ADD, Action.UPDATE):
        record = day.orders.get(request.order_id)
        request = aimed_at_part(request, record)
        if request.action == Action.UPDATE:
            if record is None:
                return request
            notes = dict(record.order.extra)
    try:
        cells = placed_cells(request.cells, map_path, tell, is_fleet=is_fleet, notes=notes)
    except InputError as error:
        if error.column:
            raise
        name = quote(request.cells.get("id") or request.cells.get("vehicle", ""))
        raise InputError(
            f"the address of {name} cannot be looked up ({error}); "
            "give lat and lon, or run the day again with --map"
        ) from None
    return replace(request, cells=cells)


def with_remarks(applied: Applied, remarks: list[str]) -> Applied:
    if not remarks:
        return applied
    return applied._replace(notes=[*applied.notes, *remarks], is_warning=True)
