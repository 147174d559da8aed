"""The rules of an order or a vehicle as cells that read back the same. A default is empty."""

from collections.abc import Iterable
from math import inf

from engine.formats.columns.vocabulary import amount_column
from engine.formats.values.numbers import write_number
from engine.formats.values.places import axes
from engine.formats.values.times import MINUTE, write_clock
from engine.model.problem import Geometry, Order, Origin, Problem, Vehicle, Window


def order_rule_cells(problem: Problem, order: Order) -> dict[str, str]:
    """Without its windows."""
    collects = order.collect or (0.0,) * len(problem.dimensions)
    return {
        "release": _time(problem, order.release) if order.release else "",
        "setup": _duration(problem, order.setup) if order.setup else "",
        **{
            amount_column("collect", name): write_number(amount) if amount else ""
            for name, amount in zip(problem.dimensions, collects, strict=True)
        },
        "prize": _number(order.prize),
    }


def origin_cells(problem: Problem, origin: Origin) -> dict[str, str]:
    """A shipment's pickup, with all its windows in one cell."""
    x, y = axes(problem.geometry, "from_")
    place = {x: write_number(origin.place.x), y: write_number(origin.place.y)}
    if problem.geometry == Geometry.EARTH:  # Latitude first.
        place = dict(reversed(place.items()))
    is_timed = origin.windows != ((0.0, inf),)
    return {
        "from_name": origin.name,
        **(place if problem.geometry != Geometry.NONE else {}),
        "from_window": write_windows(problem, origin.windows) if is_timed else "",
        "from_service": _duration(problem, origin.service) if origin.service else "",
        "from_setup": _duration(problem, origin.setup) if origin.setup else "",
    }


def vehicle_rule_cells(problem: Problem, vehicle: Vehicle) -> dict[str, str]:
    return {
        "cost_per_km": _number(vehicle.cost_per_km, default=1),
        "cost_per_hour": _number(vehicle.cost_per_hour),
        "max_duration": _duration(problem, vehicle.max_duration),
        "max_driving": _duration(problem, vehicle.max_driving),
        "max_distance": _number(vehicle.max_distance),
        "max_stops": _number(vehicle.max_stops),
        "break": "; ".join(_duration(problem, rest.duration) for rest in vehicle.breaks),
        "break_window": write_windows(problem, ((b.ready, b.due) for b in vehicle.breaks)),
        "speed_factor": _number(vehicle.speed_factor, default=1),
    }


def write_windows(problem: Problem, windows: Iterable[Window]) -> str:
    return "; ".join(f"{_time(problem, ready)}-{_time(problem, due)}" for ready, due in windows)


def _number(number: float | None, default: float = inf) -> str:
    return "" if number is None or number == default else write_number(number)


def _time(problem: Problem, time: float) -> str:
    return write_clock(time) if problem.clock_times and time < inf else _number(time)


def _duration(problem: Problem, duration: float) -> str:
    if not problem.clock_times or duration == inf:
        return _number(duration)
    if duration % MINUTE:
        return f"{write_number(duration)} s"
    return f"{write_number(duration / MINUTE)} min"
