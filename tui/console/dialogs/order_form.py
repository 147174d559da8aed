"""The fields of an order, for adding one and for changing one."""

from itertools import count
from math import isinf

from engine.model.problem import Geometry, Order, Problem
from engine.model.travel import MatrixTravel
from engine.model.units import show_time
from tui.console.dialogs.form import Field

# Each column's label, and the part of a place that it holds.
_COORDINATES = {
    Geometry.EARTH: {"lat": ("Latitude", "y"), "lon": ("Longitude", "x")},
    Geometry.PLANE: {"x": ("X", "x"), "y": ("Y", "y")},
}


def order_fields(problem: Problem, order: Order | None = None) -> list[Field]:
    """Named as the columns of an orders table. With an order, they hold its present values."""
    time = "HH:MM" if problem.clock_times else "a number"
    place = dict(_COORDINATES.get(problem.geometry, {}))
    if isinstance(problem.travel, MatrixTravel):
        place["location_index"] = ("Matrix row", "row")
    depot = problem.vehicles[0].start if problem.vehicles else None
    demands = [f"demand_{name}" if name else "demand" for name in problem.dimensions]
    fields = [
        Field("name", "Name", hint="optional"),
        *(
            Field(name, label, hint=f"the depot is at {getattr(depot, axis, 0) or 0:.10g}")
            for name, (label, axis) in place.items()
        ),
        Field("kind", "Kind", problem.default_kind, "delivery or pickup"),
        *(Field(name, name.replace("_", " ").capitalize(), hint="0") for name in demands),
        Field("ready", "Ready", hint=f"{time}; empty for any time"),
        Field("due", "Due", hint=f"{time}; the latest start of service"),
        Field("service", "Service", hint="minutes" if problem.clock_times else "0"),
        Field("priority", "Priority", hint="0; higher is dropped last"),
        Field("skills", "Skills", hint="optional"),
    ]
    if order is None:
        return [Field("id", "Id", _free_id(problem)), *fields]
    numbers = {name: getattr(order.place, axis) or 0 for name, (_, axis) in place.items()}
    numbers |= dict(zip(demands, order.demand, strict=True))
    numbers |= {"service": order.service / (60 if problem.clock_times else 1)}
    values = {name: f"{number:.10g}" for name, number in numbers.items()} | {
        "name": order.name,
        "kind": order.kind,
        "ready": show_time(problem, order.ready),
        "due": "" if isinf(order.due) else show_time(problem, order.due),
        "priority": str(order.priority),
        "skills": ";".join(sorted(order.skills)),
    }
    return [field._replace(value=values[field.name]) for field in fields]


def _free_id(problem: Problem) -> str:
    return next(name for n in count(1) if (name := f"new-{n}") not in problem.order_by_id)
