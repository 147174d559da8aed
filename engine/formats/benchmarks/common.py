"""What benchmark files share: rows of figures, and identical vehicles at one depot."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import inf

from engine.formats.files.location import Location, errors_at
from engine.formats.orders.fleet import reload_option
from engine.formats.read_options import ReadOptions
from engine.formats.values.numbers import parse_amount, write_number
from engine.model.errors import InputError
from engine.model.problem import Geometry, Order, Problem, Vehicle, refuse_oversize
from engine.model.text import clean_text
from engine.model.travel import Travel


def benchmark_problem(
    name: str,
    depot: Order,
    orders: Sequence[Order],
    travel: Travel,
    options: ReadOptions,
    *,
    vehicles: int,
    capacity: float = inf,
    geometry: Geometry = Geometry.PLANE,
) -> Problem:
    """The depot's window is every vehicle's shift."""
    name = clean_text(name)
    options.refuse(Location(name), "a benchmark file has its own depot", "fleet", "depot", "shift")
    options.refuse(Location(name), "a benchmark file has its own travel", "matrix")
    if options.vehicles is not None:
        vehicles = options.vehicles
    if options.capacity is not None:
        with errors_at("--capacity"):
            capacity = parse_amount(str(options.capacity))
    refuse_oversize(name, len(orders), vehicles)
    reload = reload_option(options, clock_times=False)
    place, width = depot.place, len(depot.demand)
    dimensions = ("", *map(str, range(2, width + 1)))
    vehicle = Vehicle("", place, place, (capacity,) * width, depot.ready, depot.due, reload=reload)
    fleet = tuple(replace(vehicle, id=str(number)) for number in range(1, vehicles + 1))
    return Problem(name, tuple(orders), fleet, travel, geometry, dimensions=dimensions)


def parse_columns(
    cells: Sequence[str], columns: Mapping[str, Callable[[str], float]]
) -> list[float]:
    if len(cells) != len(columns):
        raise InputError(
            f"has {len(cells)} columns, and needs {len(columns)}: {', '.join(columns)}"
        )
    figures = []
    for cell, (column, parse) in zip(cells, columns.items(), strict=True):
        try:
            figures.append(parse(cell))
        except InputError as error:
            raise InputError(error, column=column) from None
    return figures


def check_window(ready: float, due: float) -> None:
    if due < ready:
        raise InputError(
            f"the window closes at {write_number(due)}, before it opens at {write_number(ready)}"
        )


def numbered_lines(text: str) -> list[tuple[int, str]]:
    """The lines that hold something, comments aside."""
    lines = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
    return [(number, line) for number, line in lines if line and not line.startswith("#")]
