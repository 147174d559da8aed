"""An order from a row, be it of an orders table, a request file or a form."""

from functools import lru_cache, partial
from itertools import compress

from engine.formats.columns.amounts import dimensions_of
from engine.formats.columns.vocabulary import (
    FROM_CELLS,
    KIND_WORDS,
    NOTE_MARK,
    ORDERS,
    SHIPMENT_WORDS,
    amount_column,
)
from engine.formats.orders.addresses import names_an_address
from engine.formats.orders.origin import check_shipment, lacking_place, read_origin
from engine.formats.orders.windows import FURTHER_ENDS, WindowReader
from engine.formats.values.amounts import parse_quantity
from engine.formats.values.cells import (
    NOT_STATED,
    NOTHING,
    Cells,
    cell,
    parse_duration,
    parse_skills,
    time_cell,
)
from engine.formats.values.money import parse_money
from engine.formats.values.numbers import parse_whole
from engine.formats.values.places import axes, place_cells, place_error
from engine.formats.values.priorities import parse_priority
from engine.formats.values.times import shift_bounds
from engine.formats.values.words import word_key
from engine.model.errors import InputError
from engine.model.problem import Amounts, Geometry, Kind, Order, Origin, Problem, Window
from engine.model.text import Warn, clean_text, quote
from engine.model.travel import MatrixTravel, Place, great_circle
from engine.model.units import show_time
from engine.travel.measured import MeasuredTravel

_OF_A_PICKUP = FROM_CELLS | {"from_address"}
_FAR_KM = 150
_DEPOTS_COMPARED = 20


def parse_order(cells: Cells, problem: Problem, base: Order | None = None) -> Order:
    """With `base`, the cells are changes to that order."""
    return OrderParser(problem).parse(cells, base)


def parse_place(cells: Cells, problem: Problem, kept: Place | None = None) -> Place:
    """A place as the problem's travel knows it."""
    return OrderParser(problem).place(cells, kept)


class OrderParser:
    """Reads rows against a problem's fleet, units and travel.

    Without `warn`, a window that only the shifts put in the afternoon is refused.
    """

    def __init__(self, problem: Problem, warn: Warn | None = None) -> None:
        self._problem, self._warn = problem, warn
        self._told: set[str] = set()
        self._shifts = shift_bounds(problem)
        self._demands = [amount_column("demand", name) for name in problem.dimensions]
        self._collects = [amount_column("collect", name) for name in problem.dimensions]
        self._amounts = [partial(parse_quantity, unit=unit) for *_, unit in dimensions_of(problem)]
        self._ours = {*ORDERS.cell_names, *self._demands, *self._collects}
        self._blank = Order("", Place(), (0.0,) * len(self._demands), problem.default_kind)
        self._duration = partial(parse_duration, clock_times=problem.clock_times)
        self._read_windows: dict[tuple[str | None, str | None], Window] = {}
        starts = dict.fromkeys(vehicle.start for vehicle in problem.vehicles)
        self._depots = list(starts)[:_DEPOTS_COMPARED]

    def parse(self, cells: Cells, base: Order | None = None) -> Order:
        problem = self._problem
        if base is None and not clean_text(cells.get("id", "")):
            raise InputError("is empty; every order needs an id", column="id")
        place = self.place(cells, base.place if base else None)
        order_id, base = (base.id, base) if base else (clean_text(cells["id"]), self._blank)
        windows = self._windows(cells, base)
        is_released = "release" in cells and cells["release"].lower() not in NOT_STATED
        origin = self._origin(cells, base)
        usual = Kind.DELIVERY if origin else problem.default_kind
        order = Order(
            order_id,
            place,
            self._read_amounts(cells, self._demands, base.demand),
            cell(cells, "kind", _parse_kind, usual, None if base is self._blank else base.kind),
            *windows[0],
            cell(cells, "service", self._duration, 0.0, base.service),
            cell(cells, "priority", parse_priority, 0, base.priority),
            cell(cells, "skills", parse_skills, frozenset(), base.skills),
            self._vehicle(cells, base.vehicle),
            base.on_board,
            time_cell(cells, "known", problem.clock_times, 0.0, base.known),
            _name(cells, base.name),
            self._extra(cells, base, origin is not None),
            release=self._times(cells).moment(cells, "release") if is_released else base.release,
            setup=cell(cells, "setup", self._duration, 0.0, base.setup),
            collect=self._collect(cells, base),
            prize=cell(cells, "prize", parse_money, None, base.prize),
            origin=origin,
            by_type=base.by_type if cells.keys().isdisjoint(("service", "setup")) else (),
        )
        order = order.with_windows(windows) if len(windows) > 1 else order
        self._check_rules(order, cells)
        return order

    def place(self, cells: Cells, kept: Place | None) -> Place:
        geometry, travel = self._problem.geometry, self._problem.travel
        place = place_cells(cells, geometry, kept=kept)
        if isinstance(travel, MatrixTravel):
            return _in_matrix(cells, place, len(travel.distance))
        if place is None:
            names = "lat and lon" if geometry == Geometry.EARTH else "x and y"
            other = axes(Geometry.PLANE if geometry == Geometry.EARTH else Geometry.EARTH)
            if any(column in cells for column in other):
                raise place_error(names, f"this day's places are given as {names}")
            if geometry == Geometry.EARTH and names_an_address(cells):
                raise place_error(names, "are empty, and an address is a place only with --map")
            raise place_error(names, "are empty; give the place")
        if place is kept:
            return place
        if geometry == Geometry.EARTH:
            refuse_misplaced(place, self._depots)
        return travel.locate(place) if isinstance(travel, MeasuredTravel) else place

    def _origin(self, cells: Cells, base: Order) -> Origin | None:
        origin = base.origin
        if not _OF_A_PICKUP.isdisjoint(cells):
            origin = read_origin(cells, self._problem, origin, self.place, self._times(cells))
        if origin is None and "kind" in cells and word_key(cells["kind"]) in SHIPMENT_WORDS:
            raise lacking_place(self._problem, "the row is called a shipment")
        return origin

    def _times(self, cells: Cells) -> WindowReader:
        tell = partial(self._tell, cells) if self._warn else None
        return WindowReader(self._problem.clock_times, self._shifts, tell)

    def _windows(self, cells: Cells, base: Order) -> list[Window]:
        """Many orders of a table share a window, which is read once."""
        if base is not self._blank or not FURTHER_ENDS.isdisjoint(cells):
            return self._times(cells).all(cells, base.time_windows)
        if (texts := (cells.get("ready"), cells.get("due"))) not in self._read_windows:
            self._read_windows[texts] = self._times(cells).one(cells)
        return [self._read_windows[texts]]

    def _vehicle(self, cells: Cells, kept: str | None) -> str | None:
        """A vehicle may be called NA."""
        if (name := cells.get("vehicle")) in self._problem.vehicle_by_id:
            return name
        return cell(cells, "vehicle", clean_text, None, kept)

    def _collect(self, cells: Cells, base: Order) -> Amounts:
        if not base.collect and cells.keys().isdisjoint(self._collects):
            return ()
        kept = base.collect or (0.0,) * len(self._collects)
        amounts = self._read_amounts(cells, self._collects, kept)
        return amounts if any(amounts) else ()

    def _read_amounts(self, cells: Cells, columns: list[str], kept: Amounts) -> Amounts:
        return tuple(
            cell(cells, column, parse, 0.0, old)
            for column, parse, old in zip(columns, self._amounts, kept, strict=True)
        )

    def _check_rules(self, order: Order, cells: Cells) -> None:
        check_shipment(order, self._problem)
        if order.release > order.due:
            release, due = (show_time(self._problem, time) for time in (order.release, order.due))
            cause = f"the goods are released at {release}, after the last window closes at {due}"
            raise InputError(cause, column="release")
        if order.collect and order.kind == Kind.PICKUP:
            column = next(compress(self._collects, order.collect))
            cause = "only a delivery takes something back; a pickup's amount is its demand"
            raise InputError(cause, column=column)
        if order.prize is not None and order.priority:
            cause = "an optional order is weighed by its prize alone; clear it or the priority"
            raise InputError(cause, column="prize")
        if order.prize == 0:
            self._tell(cells, "a prize of 0 makes it free to leave out; a required order has none")

    def _tell(self, cells: Cells, reading: str) -> None:
        if self._warn and reading not in self._told:
            self._told.add(reading)
            self._warn(f"order {quote(cells.get('id', ''))} and any like it: {reading}")

    def _extra(self, cells: Cells, base: Order, is_shipment: bool) -> tuple[tuple[str, str], ...]:
        extra = dict(base.extra)
        for key, text in cells.items():
            is_sender = key == "from_name" and not is_shipment and text.lower() not in NOTHING
            if key in self._ours and not is_sender:
                continue
            stem, header = key.partition("_")[0], key.removesuffix(NOTE_MARK)
            if stem in ("demand", "collect") and key == header and text not in ("", "0"):
                known = ", ".join(self._demands if stem == "demand" else self._collects)
                raise InputError(
                    f"the fleet has no such capacity; this day has {known}", column=key
                )
            if text == "-" and header in extra:
                del extra[header]
            elif text:
                extra[header] = text
        return tuple(extra.items())


def refuse_misplaced(place: Place, depots: list[Place]) -> None:
    """Two usual slips: latitude and longitude swapped, and 0, 0 for an address not found."""
    if not depots or great_circle(place, depots[0]) < _FAR_KM:
        return
    distance = min(great_circle(place, depot) for depot in depots)
    if distance < _FAR_KM:
        return
    names, stated = "lat and lon", f"{place.y:.10g}, {place.x:.10g}"
    if place[:2] == (0, 0):
        raise place_error(names, f"{stated} is in the Atlantic; the address was probably not found")
    swapped = min(great_circle(Place(place.y, place.x), depot) for depot in depots)
    if abs(place.x) <= 90 and swapped < distance / 4:
        raise place_error(
            names,
            f"{stated} is {distance:,.0f} km from the depot, but {swapped:,.0f} km the other way "
            "round; are latitude and longitude swapped, here or at the depot?",
        )


def _in_matrix(cells: Cells, place: Place | None, size: int) -> Place:
    row = cell(cells, "location_index", parse_whole, None, place.row if place else None)
    if row is None or row >= size:
        cause = "this day's travel is a matrix, so a place must be one of its rows"
        raise InputError(f"{cause}, from 0 to {size - 1}", column="location_index")
    return (place or Place())._replace(row=row)


def _name(cells: Cells, kept: str) -> str:
    name = cells.get("name") or kept
    return "" if name == "-" else clean_text(name)


@lru_cache(maxsize=64)
def _parse_kind(text: str) -> Kind:
    if word_key(text) in SHIPMENT_WORDS:
        return Kind.DELIVERY
    if (kind := KIND_WORDS.get(word_key(text))) is None:
        raise InputError(f"{quote(text)} is neither delivery nor pickup")
    return kind
