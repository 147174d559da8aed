"""The plan as JSON: what `--json` prints and `plan.json` holds."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from engine.formats.files.atomic import replace_file
from engine.formats.plans.travel_note import dump_travel
from engine.model.errors import InputError
from engine.model.plan import (
    Effort,
    FailedVisit,
    Plan,
    Rest,
    Route,
    Stop,
    StopState,
    Unplanned,
    Waypoint,
    WaypointKind,
)
from engine.model.problem import Part, Problem
from engine.model.travel import Place

FORMAT = 1
_TIMES = ("known", "set_off", "arrive", "start", "finish")
_COUNTS = ("generations", "steps", "workers", "seed")


RouteTexts = dict[tuple[str, int], tuple[Route, str]]
"""By vehicle and trip: the route that was last written, and its JSON."""


def dump_plan(plan: Plan, problem: Problem | None = None) -> dict[str, Any]:
    """With its problem, the plan also says where its travel comes from."""
    return _with_routes(plan, problem, [_dump_route(route) for route in plan.routes])


def _with_routes(
    plan: Plan, problem: Problem | None, routes: list[dict[str, Any]]
) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "name": plan.name,
        **({"date": plan.date} if plan.date else {}),
        "now": _tidy(plan.now),
        "distance": _tidy(plan.distance),
        "cost": None if plan.cost is None else _tidy(plan.cost),
        "vehicles": plan.vehicles,
        **(dump_travel(problem, plan) if problem else {}),
        "routes": routes,
        "unplanned": [_dump_unplanned(entry) for entry in plan.unplanned],
        "cancelled": list(plan.cancelled),
        "search": {
            "seconds": round(plan.search.seconds, 3),
            **{name: getattr(plan.search, name) for name in _COUNTS},
        },
    }


def write_plan(
    path: Path, plan: Plan, kept: RouteTexts | None = None, problem: Problem | None = None
) -> None:
    """A caller that writes often passes the same `kept`, and only changed routes are encoded."""
    kept, routes = {} if kept is None else kept, []
    for route in plan.routes:
        key = route.vehicle, route.trip
        if key not in kept or kept[key][0] != route:
            kept[key] = route, json.dumps(_dump_route(route))
        routes.append(kept[key][1])
    members = {name: json.dumps(value) for name, value in _with_routes(plan, problem, []).items()}
    members["routes"] = f"[{', '.join(routes)}]"
    text = ", ".join(f'"{name}": {value}' for name, value in members.items())
    replace_file(path, f"{{{text}}}\n".encode())


def load_plan(content: Any) -> Plan:
    """Only vehicles and stop ids are required. A time or distance that is not stated is NaN."""
    plan = _PlanObject(content, "the plan")
    if (version := plan.number("format", FORMAT)) != FORMAT:
        raise InputError(f"the plan has format {version:g}, and this version reads only {FORMAT}")
    search = _PlanObject(content.get("search", {}), "search")
    counts = [int(search.number(name, 0)) for name in _COUNTS]
    return Plan(
        plan.text("name", ""),
        tuple(_load_route(route) for route in plan.objects("routes", required=True)),
        tuple(
            Unplanned(entry.text("id"), entry.text("reason", ""), entry.flag("declined"))
            for entry in plan.objects("unplanned")
        ),
        tuple(_as_text(order_id, "cancelled") for order_id in plan.items("cancelled")),
        plan.number("now", 0.0),
        Effort(search.number("seconds", 0.0), *counts),
        plan.text("date", "") or None,
        plan.optional_number("cost"),
    )


def stated_distance(content: object) -> float:
    return _PlanObject(content, "the plan").number("distance")


class _PlanObject:
    """A JSON object that names its own place in any complaint."""

    def __init__(self, content: object, place: str) -> None:
        if not isinstance(content, Mapping):
            raise InputError(f"{place} must be a JSON object")
        self._content, self.place = content, place

    def text(self, name: str, default: str | None = None) -> str:
        return _as_text(self._content.get(name, default), f"{self.place}: {name}")

    def number(self, name: str, default: float = math.nan) -> float:
        value = self._content.get(name)
        return default if value is None else _as_number(value, f"{self.place}: {name}")

    def optional_text(self, name: str) -> str:
        return "" if self._content.get(name) is None else self.text(name)

    def optional_number(self, name: str) -> float | None:
        return None if math.isnan(number := self.number(name)) else number

    def flag(self, name: str) -> bool:
        return self._content.get(name) is True

    def items(self, name: str, *, required: bool = False) -> list[object]:
        value = self._content.get(name, None if required else [])
        if not isinstance(value, list):
            raise InputError(f"{self.place} needs a list named {name}")
        return value

    def objects(self, name: str, *, required: bool = False) -> list["_PlanObject"]:
        parent = "" if self.place == "the plan" else f"{self.place}."
        entries = enumerate(self.items(name, required=required))
        return [_PlanObject(entry, f"{parent}{name}[{index}]") for index, entry in entries]


def _tidy(number: float) -> float | None:
    """Drops the noise of float sums, far below the checker's tolerance. JSON has no infinity."""
    return round(number, 9) if math.isfinite(number) else None


def _dump_unplanned(entry: Unplanned) -> dict[str, Any]:
    return {"id": entry.id, "reason": entry.reason} | ({"declined": True} if entry.declined else {})


def _dump_route(route: Route) -> dict[str, Any]:
    return {
        "vehicle": route.vehicle,
        "trip": route.trip,
        "distance": _tidy(route.distance),
        "set_off": None if route.set_off is None else _tidy(route.set_off),
        "end": _tidy(route.end),
        "driving": _tidy(route.driving),
        "stops": [_dump_stop(stop) for stop in route.stops],
        "breaks": [{"start": _tidy(start), "finish": _tidy(end)} for start, end in route.breaks],
        "failed": [_dump_failed(visit) for visit in route.failed],
        "waypoints": [_dump_waypoint(waypoint) for waypoint in route.waypoints],
        "ahead_of_time": [_tidy(time) for time in route.ahead_of_time],
    }


def _dump_stop(stop: Stop) -> dict[str, Any]:
    content: dict[str, Any] = {"id": stop.id, **_dump_part(stop.part)}
    content |= {name: _tidy(getattr(stop, name)) for name in _TIMES}
    content["state"] = str(stop.state)
    content["reported"] = stop.reported
    if stop.late:
        content["late"] = _tidy(stop.late)
    if stop.load:
        content["load"] = [_tidy(amount) for amount in stop.load]
    return content


def _dump_failed(visit: FailedVisit) -> dict[str, Any]:
    times = {"start": _tidy(visit.start), "finish": _tidy(visit.finish)}
    content = {"id": visit.id, **_dump_part(visit.part), **times, "reason": visit.reason}
    return content | _dump_place(visit.place)


def _dump_part(part: Part | None) -> dict[str, Any]:
    return {"part": str(part)} if part else {}


def _load_part(call: _PlanObject) -> Part | None:
    if (part := call.optional_text("part")) and part not in list(Part):
        raise InputError(f"{call.place}: part must be {' or '.join(Part)}, not {part}")
    return Part(part) if part else None


def _load_route(route: _PlanObject) -> Route:
    return Route(
        route.text("vehicle"),
        int(route.number("trip", 1)),
        route.number("distance"),
        route.number("end"),
        tuple(_load_stop(stop) for stop in route.objects("stops", required=True)),
        tuple(
            FailedVisit(
                visit.text("id"),
                visit.number("start"),
                visit.number("finish"),
                visit.text("reason", ""),
                _load_place(visit),
                _load_part(visit),
            )
            for visit in route.objects("failed")
        ),
        tuple(_load_waypoint(waypoint) for waypoint in route.objects("waypoints")),
        tuple(_as_number(time, route.place) for time in route.items("ahead_of_time")),
        tuple(_load_break(rest) for rest in route.objects("breaks")),
        route.optional_number("set_off"),
        route.number("driving", 0.0),
    )


def _load_break(rest: _PlanObject) -> Rest:
    start, finish = rest.number("start"), rest.number("finish")
    if not start <= finish:
        raise InputError(f"{rest.place} needs a start, and a finish that is no earlier")
    return Rest(start, finish)


def _dump_waypoint(waypoint: Waypoint) -> dict[str, Any]:
    content = {"kind": str(waypoint.kind), "time": _tidy(waypoint.time)}
    return content | {"distance": _tidy(waypoint.distance)} | _dump_place(waypoint.place)


def _dump_place(place: Place | None) -> dict[str, Any]:
    fields = place._asdict() if place else {}
    return {name: value for name, value in fields.items() if value is not None}


def _load_place(owner: _PlanObject) -> Place | None:
    x, y, row = (owner.number(name) for name in ("x", "y", "row"))
    return None if math.isnan(x + y) else Place(x, y, None if math.isnan(row) else int(row))


def _load_waypoint(waypoint: _PlanObject) -> Waypoint:
    if (kind := waypoint.text("kind")) not in list(WaypointKind):
        raise InputError(f"{waypoint.place}: kind must be {' or '.join(WaypointKind)}, not {kind}")
    time, place = waypoint.number("time"), _load_place(waypoint)
    if math.isnan(time) or place is None:
        raise InputError(f"{waypoint.place} needs time, x and y")
    return Waypoint(WaypointKind(kind), time, place, waypoint.number("distance", 0.0))


def _load_stop(stop: _PlanObject) -> Stop:
    state = stop.text("state", StopState.PLANNED)
    if state not in list(StopState):
        raise InputError(f"{stop.place}: state must be {' or '.join(StopState)}, not {state}")
    known, set_off, arrive, start, finish = (stop.number(name) for name in _TIMES)
    load = tuple(_as_number(amount, f"{stop.place}: load") for amount in stop.items("load"))
    late = stop.number("late", 0.0)
    return Stop(
        stop.text("id"),
        known,
        set_off,
        arrive,
        start,
        finish,
        StopState(state),
        late,
        load,
        stop.flag("reported"),
        _load_part(stop),
    )


def _as_text(value: object, place: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{place} must be given, as text")
    return str(value)


def _as_number(value: object, place: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise InputError(f"{place} must be a number")
    return float(value)
