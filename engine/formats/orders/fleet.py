"""Vehicles from a fleet table, from flags, or from both."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from math import inf

from engine.formats.columns.address_titles import END
from engine.formats.columns.amounts import Dimension
from engine.formats.columns.vocabulary import YES_WORDS, amount_column
from engine.formats.files.row_errors import Faults
from engine.formats.orders.addresses import address_in, address_keys, is_address_text
from engine.formats.orders.vehicle_rules import with_rules
from engine.formats.read_options import ReadOptions
from engine.formats.tables.table import Table
from engine.formats.values.amounts import parse_quantity
from engine.formats.values.cells import (
    UNLIMITED,
    Cells,
    cell,
    parse_duration,
    parse_skills,
    time_cell,
)
from engine.formats.values.half_days import HALF_DAY, ends_in_afternoon, may_be_afternoon
from engine.formats.values.money import parse_money
from engine.formats.values.numbers import parse_whole, write_number
from engine.formats.values.places import axes, place_cells, split_place
from engine.formats.values.ranges import split_range
from engine.formats.values.times import DAY, HOUR, MINUTE, write_clock
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.problem import MAX_VEHICLES, Geometry, Vehicle, refuse_oversize
from engine.model.text import Warn, clean_text, ignore, quote
from engine.model.travel import Place

USUAL_RELOAD = 15
"""Minutes between trips for a table's vehicle that says nothing else."""
MAX_DIMENSIONS = 16

_LONG_NIGHT = 14 * HOUR


class NoFleetError(InputError):
    """A table of orders came without vehicles."""


class FleetReader:
    """Flags give what a row leaves empty."""

    def __init__(
        self,
        table: Table | None,
        geometry: Geometry,
        options: ReadOptions,
        dimensions: Sequence[Dimension],
        warn: Warn = ignore,
        typed_depot: str | None = None,
    ) -> None:
        self._warn = cache(warn)  # Many vehicles have the same shift.
        self._table, self._geometry, self._options = table, geometry, options
        self._clock_times = geometry == Geometry.EARTH
        self._dimensions, flags = dimensions, capacity_flags(options)
        with _flag("--capacity"):
            self._capacities = tuple(
                _parse_capacity(flags.get(dimension.name, "inf"), dimension.unit)
                for dimension in dimensions
            )
        self._depot = parse_depot(options.depot, geometry)
        self._addresses: tuple[tuple[Place, str], ...] = ()
        if self._depot and typed_depot and is_address_text(typed_depot):
            self._addresses = ((self._depot, clean_text(typed_depot)),)
        self._shift = (0.0, inf)
        with _flag("--shift"):
            if options.shift is not None:
                ends = split_range(options.shift, self._clock_times)
                cells = dict(zip(("shift_start", "shift_end"), ends, strict=True))
                self._shift = _parse_shift(cells, self._clock_times, self._shift, self._warn)
        self._reload = reload_option(options, self._clock_times, default="yes")

    def vehicles(self, file: str, faults: Faults) -> tuple[Vehicle, ...]:
        if (table := self._table) is None:
            count = self._options.vehicles
            if self._depot is None or count is None:
                raise NoFleetError(
                    f"the orders need vehicles; name a table of them with --fleet FILE, or "
                    f"give --depot {'LAT,LON' if self._clock_times else 'X,Y'}, --vehicles N "
                    "and --capacity C",
                    file=file,
                )
            vehicle = self._parse({"id": "1"})[0]
            return tuple(replace(vehicle, id=str(number)) for number in range(1, count + 1))
        self._options.refuse(table.where, "the fleet table lists the vehicles", "vehicles")
        refuse_oversize(str(table.where), 0, len(table.rows))
        has_start = table.header.has(*axes(self._geometry)) or table.header.has_address
        if table.rows and self._depot is None and not has_start:
            names = "lat and lon" if self._clock_times else "x and y"
            raise table.header.missing_place(
                f"for the start place: {names}, as in the orders (or give --depot)"
            )
        fleet: dict[str, tuple[int, Vehicle]] = {}
        for row, vehicles in table.parse(self._parse, faults):
            refuse_oversize(str(table.where), 0, len(fleet) + len(vehicles))
            for vehicle in vehicles:
                if (first := fleet.setdefault(vehicle.id, (row.number, vehicle))[0]) != row.number:
                    faults.add(row.where, f"column id: {quote(vehicle.id)} is also in row {first}")
        return tuple(vehicle for _, vehicle in fleet.values())

    def _parse(self, cells: Cells) -> list[Vehicle]:
        if not cells.get("id"):
            raise InputError("is empty; every vehicle needs an id", column="id")
        if (start := place_cells(cells, self._geometry) or self._depot) is None:
            raise InputError("is empty; give the start place", column=axes(self._geometry)[1])
        by_flags = Vehicle(
            cells["id"], start, start, self._capacities, *self._shift, reload=self._reload
        )
        by_flags = replace(by_flags, addresses=self._addresses)
        vehicle = parse_vehicle(cells, self._geometry, self._dimensions, by_flags, self._warn)
        if (count := cell(cells, "count", parse_whole, 1)) > MAX_VEHICLES:
            raise InputError(f"{count:,} is above the limit of {MAX_VEHICLES:,}", column="count")
        if count == 1:
            return [vehicle]
        return [replace(vehicle, id=f"{vehicle.id} {number}") for number in range(1, count + 1)]


def parse_depot(text: str | None, geometry: Geometry) -> Place | None:
    if text is None:
        return None
    names = ("lat", "lon") if geometry == Geometry.EARTH else ("x", "y")
    with _flag("--depot"):
        try:
            cells = dict(zip(names, split_place(text), strict=True))
        except InputError:
            cells = {}
        if not (place := place_cells(cells, geometry)):
            cause = f"{quote(text)} is not {','.join(names).upper()}, such as 52.09,5.12"
            is_address = geometry == Geometry.EARTH and is_address_text(text)
            raise InputError(cause + "; an address needs --map FILE" * is_address)
    return place


def parse_vehicle(
    cells: Cells,
    geometry: Geometry,
    dimensions: Sequence[Dimension],
    base: Vehicle,
    warn: Warn = ignore,
) -> Vehicle:
    """The cells are changes to `base`."""
    clock_times = geometry == Geometry.EARTH
    start = place_cells(cells, geometry, kept=base.start) or base.start
    end = place_cells(cells, geometry, "end_")
    if end is None and cell(cells, "returns", _parse_yes, True, base.end is not None):
        end = start if base.end in (None, base.start) else base.end
    reload = partial(_parse_reload, clock_times=clock_times, usual=base.reload)
    shift = _parse_shift(cells, clock_times, (base.shift_start, base.shift_end), warn)
    vehicle = replace(
        base,
        start=start,
        end=end,
        addresses=_addresses(cells, geometry, base, (start, end)),
        capacity=tuple(
            cell(
                cells,
                amount_column("capacity", name),
                partial(_parse_capacity, unit=unit),
                inf,
                kept,
            )
            for (name, _, unit), kept in zip(dimensions, base.capacity, strict=True)
        ),
        shift_start=shift[0],
        shift_end=shift[1],
        fixed_cost=cell(cells, "fixed_cost", parse_money, 0.0, base.fixed_cost),
        skills=cell(cells, "skills", parse_skills, frozenset(), base.skills),
        reload=cell(cells, "reload", reload, None, base.reload),
    )
    return with_rules(vehicle, cells, clock_times, warn)


def _addresses(
    cells: Cells, geometry: Geometry, base: Vehicle, places: tuple[Place, Place | None]
) -> tuple[tuple[Place, str], ...]:
    known = dict(base.addresses)
    for prefix, place in zip(("", END), places, strict=True):
        address = address_in(cells, address_keys(cells, prefix, is_fleet=True))
        # Without coordinates beside it, the address is not where the vehicle was put.
        if address and place and geometry == Geometry.EARTH and cells.get(f"{prefix}lat"):
            known[place] = str(address)
    return tuple((place, known[place]) for place in dict.fromkeys(places) if place in known)


def _parse_shift(
    cells: Cells, clock_times: bool, kept: tuple[float, float], warn: Warn
) -> tuple[float, float]:
    start = time_cell(cells, "shift_start", clock_times, 0.0, kept[0])
    end = time_cell(cells, "shift_end", clock_times, inf, kept[1])
    text = cells.get("shift_end", "")
    if clock_times and end <= start:
        stated = f"the shift {write_clock(start)}-{text or write_clock(end)}"
        if ends_in_afternoon(start, end, text) or (end == start and may_be_afternoon(text)):
            end += HALF_DAY
            warn(f"{stated} is read as ending at {write_clock(end)}, and not on the next day")
        elif end < start or (text and end == 0):
            end += DAY
            if end > DAY and end - start > _LONG_NIGHT:
                warn(
                    f"{stated} lasts {(end - start) / HOUR:.3g} hours, to the next day; "
                    f"is {write_clock(end - HALF_DAY)} meant? If not, write {write_clock(end)}"
                )
    if end < start:
        cause = f"ends at {write_number(end)}, before it starts at {write_number(start)}"
        raise InputError(f"the shift {cause}", column="shift_end")
    return start, end


def reload_option(options: ReadOptions, clock_times: bool, default: str = "no") -> float | None:
    text = default if options.reload is None else str(options.reload)
    with _flag("--reload"):
        return _parse_reload(text, clock_times)


def _parse_reload(text: str, clock_times: bool, usual: float | None = None) -> float | None:
    allowed = None if text[:1].isdigit() or text[:1] in "+-" else YES_WORDS.get(word_key(text))
    if allowed is None:
        return parse_duration(text, clock_times=clock_times)
    return (usual or USUAL_RELOAD * (MINUTE if clock_times else 1)) if allowed else None


def capacity_flags(options: ReadOptions) -> dict[str, str]:
    """The text of --capacity for each dimension."""
    if options.capacity is None:
        return {}
    parts = re.split(r"[,;]\s*(?=\w+\s*=)", str(options.capacity))
    pairs = (part.rpartition("=")[::2] for part in parts)
    return {name.strip().casefold(): text.strip() for name, text in pairs}


def _parse_capacity(text: str, unit: str) -> float:
    return inf if text.lower() in UNLIMITED else parse_quantity(text, unit)


def _parse_yes(text: str) -> bool:
    if (answer := YES_WORDS.get(word_key(text))) is None:
        raise InputError(f"{quote(text)} is neither yes nor no")
    return answer


@contextmanager
def _flag(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(": ".join(filter(None, (name, error.column, error.cause)))) from None
