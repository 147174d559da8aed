"""A few cells of a column, as typed and as the readers of orders and vehicles understand them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import NamedTuple

from engine.formats.columns.address_titles import LEADS, split_field
from engine.formats.columns.amounts import dimensions_of
from engine.formats.columns.column import Column, State
from engine.formats.columns.vocabulary import ACTION_WORDS, FROM_CELLS, SHIPMENT_WORDS, status_of
from engine.formats.orders.addresses import address_in, address_keys, is_stated, verdict
from engine.formats.orders.fleet import capacity_flags, parse_vehicle
from engine.formats.orders.orders import OrderParser
from engine.formats.orders.rule_cells import order_rule_cells, vehicle_rule_cells, write_windows
from engine.formats.read_options import ReadOptions
from engine.formats.sheets.sheet import Line
from engine.formats.tables.header import Header
from engine.formats.tables.lines import at
from engine.formats.tables.row_cells import CellReader
from engine.formats.values.amounts import split_unit
from engine.formats.values.cells import FROM
from engine.formats.values.times import dates_in_column
from engine.formats.values.words import word_key
from engine.maps.addresses import open_addresses
from engine.model.errors import InputError
from engine.model.problem import Geometry, Kind, Order, Problem, Vehicle
from engine.model.text import ignore
from engine.model.travel import Place, PlaneTravel, Rounding
from engine.model.units import show_time

SAMPLES = 3
_PLANE = PlaneTravel(Rounding.EXACT)


class Sample(NamedTuple):
    typed: str
    understood: str = ""
    fault: str = ""


def stand_in(headers: Sequence[Header], options: ReadOptions) -> Problem:
    """A problem without orders or vehicles, in the units that the tables would give it."""
    units = {"": ""}
    columns = (c for h in sorted(headers, key=lambda h: h.kind != "fleet") for c in h.read.values())
    flags = ((name, split_unit(text)[1]) for name, text in capacity_flags(options).items())
    amounts = [c for c in columns if c.field.startswith(("demand", "capacity"))]
    stated = [(column.field.partition("_")[2], column.unit) for column in amounts]
    capacities = sum(column.field.startswith("capacity") for column in amounts)
    measures = {}
    for name, unit in (*stated[:capacities], *flags, *stated[capacities:]):
        if not units.setdefault(name, "") and unit:
            units[name], measures[name] = unit.name, unit.measure
    is_earth = not headers or headers[0].has("lat") or not headers[0].has("x")
    return Problem(
        "",
        (),
        (),
        _PLANE,
        Geometry.EARTH if is_earth else Geometry.PLANE,
        clock_times=is_earth,
        dimensions=tuple(units),
        default_kind=Kind.DELIVERY,
        date=options.date,
        measures=tuple((measures.get(name, ""), unit) for name, unit in units.items()),
    )


class Sampler:
    def __init__(self, header: Header, problem: Problem, map_path: Path | None = None) -> None:
        self._map = map_path
        self._header, self._problem = header, replace(problem, travel=_PLANE)
        self._reader = CellReader(header, problem.clock_times, ignore)
        self._orders, self._dimensions = OrderParser(self._problem), dimensions_of(problem)

    def of(self, column: Column) -> list[Sample]:
        """The first cells that differ."""
        lines: dict[str, Line] = {}
        for line in self._header.lines if column.cells else ():
            if text := at(line, column.index):
                lines.setdefault(text, line)
            if len(lines) == SAMPLES:
                break
        if column.state != State.READ:
            return [Sample(text) for text in lines]
        return [self._sample(column, text, line) for text, line in lines.items()]

    def _sample(self, column: Column, text: str, line: Line) -> Sample:
        if self._map and column.field in self._header.addresses:
            with suppress(InputError):  # The survey tells of a bad map.
                return self._looked_up(column, text, line, self._map)
        with suppress(InputError):
            return Sample(text, self._understood(column, text, line))
        try:  # The row's fault may lie in another column.
            alone = line._replace(cells=[*[""] * column.index, text])
            return Sample(text, self._understood(column, text, alone))
        except InputError as error:
            return Sample(text, fault=error.cause)

    def _looked_up(self, column: Column, text: str, line: Line, map_path: Path) -> Sample:
        (prefix, part), cells = split_field(column.field), self._reader.cells(line)[0]
        is_fleet = self._header.recogniser.vocabulary.is_fleet
        address = address_in(cells, address_keys(cells, prefix, is_fleet))
        if part not in LEADS or address is None:
            return Sample(text, text)
        if is_stated(cells.get(f"{prefix}lat", "")):
            return Sample(text, "given: the coordinates win")
        match = open_addresses(map_path).locate(address)
        if match.lat is None:
            return Sample(text, f"{match.grade}: {match.reason or verdict(address, match)}")
        return Sample(text, f"{match.grade}: {match.found}")

    def _understood(self, column: Column, text: str, line: Line) -> str:
        cells, error = self._reader.cells(line)
        if error:
            raise error
        if column.excluding is not None:
            return "left out" if text in column.excluding else "active"
        match column.field:
            case "date":
                return " or ".join(map(str, dates_in_column(column.cells)[text])) or "no date"
            case "status":
                return str(status_of(text, column.title) or "active")
            case "action":
                return ACTION_WORDS.get(word_key(text), text)
        origin, nothing = Place(0.0, 0.0), (0.0,) * len(self._dimensions)
        if self._header.recogniser.vocabulary.is_fleet:
            base = Vehicle("", origin, origin, nothing)
            values = self._of_vehicle(
                parse_vehicle(cells, self._problem.geometry, self._dimensions, base)
            )
        else:
            parser = self._orders if "lat" in cells and "lon" in cells else self._lenient
            is_pickup = column.field.startswith(FROM)
            if is_pickup:  # Its cells are read like those of any stop.
                parser = self._lenient
                cells = {n.removeprefix(FROM): t for n, t in cells.items() if n in FROM_CELLS}
            else:
                cells = {name: text for name, text in cells.items() if not name.startswith(FROM)}
                if word_key(cells.get("kind", "")) in SHIPMENT_WORDS:
                    cells["kind"] = Kind.DELIVERY
            values = self._of_order(parser.parse(cells, Order("", origin, nothing)))
            values = {FROM * is_pickup + name: value for name, value in values.items()}
        return values.get(column.field) or cells.get(column.field, text)

    @property
    def _lenient(self) -> OrderParser:
        """Half a place cannot be compared with the depot's."""
        return OrderParser(replace(self._problem, vehicles=()))

    def _of_order(self, order: Order) -> dict[str, str]:
        return {
            **_of_place("", order.place),
            **self._of_span(("ready", "due", "window"), *order.time_windows[0]),
            **({"window": write_windows(self._problem, order.windows)} if order.windows else {}),
            **order_rule_cells(self._problem, order),
            **self._of_amounts("demand", order.demand),
            "kind": str(order.kind),
            "service": self._duration(order.service),
            "priority": str(order.priority),
            "skills": "; ".join(sorted(order.skills)) or "none",
            "known": show_time(self._problem, order.known),
        }

    def _of_vehicle(self, vehicle: Vehicle) -> dict[str, str]:
        names = ("shift_start", "shift_end", "shift")
        return {
            **_of_place("", vehicle.start),
            **(_of_place("end_", vehicle.end) if vehicle.end else {}),
            **self._of_span(names, vehicle.shift_start, vehicle.shift_end),
            **self._of_amounts("capacity", vehicle.capacity),
            **vehicle_rule_cells(self._problem, vehicle),
            "returns": "no" if vehicle.end is None else "yes",
            "fixed_cost": f"{vehicle.fixed_cost:.10g}",
            "skills": "; ".join(sorted(vehicle.skills)) or "none",
            "reload": "one trip" if vehicle.reload is None else self._duration(vehicle.reload),
        }

    def _of_span(self, names: Sequence[str], start: float, end: float) -> dict[str, str]:
        first = show_time(self._problem, start)
        last = "no limit" if end == inf else show_time(self._problem, end)
        both = f"{first}-{last}" if end < inf else f"from {first}" if start else "any time"
        return dict(zip(names, (first, last, both), strict=True))

    def _of_amounts(self, stem: str, amounts: Sequence[float]) -> dict[str, str]:
        return {
            f"{stem}_{name}".rstrip("_"): f"{amount:.10g} {unit}".strip()
            if amount < inf
            else "no limit"
            for (name, _, unit), amount in zip(self._dimensions, amounts, strict=True)
        }

    def _duration(self, duration: float) -> str:
        return f"{duration / 60:.10g} min" if self._problem.clock_times else f"{duration:.10g}"


def _of_place(prefix: str, place: Place) -> dict[str, str]:
    x, y = f"{place.x:.9g}", f"{place.y:.9g}"
    values = {"x": x, "lon": x, "y": y, "lat": y, "coordinates": f"lat {y}, lon {x}"}
    return {prefix + name: text for name, text in values.items()}
