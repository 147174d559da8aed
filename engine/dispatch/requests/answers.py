"""Words what a change did to the plan."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from math import inf

from engine.dispatch.requests.types import Action, Answer, Applied, Request
from engine.dispatch.state.day import Day, flatten
from engine.dispatch.state.driving import pending_stop
from engine.dispatch.state.labels import order_label, short_list, vehicle_label
from engine.dispatch.state.limits import break_lateness, has_limits, over_limits, show_excess
from engine.dispatch.state.order_record import Status
from engine.dispatch.state.plan import day_routes
from engine.dispatch.state.progress import EntryKind
from engine.dispatch.state.unplanned import unplanned
from engine.model.plan import Stop
from engine.model.problem import Part
from engine.model.travel import Place
from engine.model.units import show_distance, show_duration, show_time
from engine.travel.measured import MeasuredTravel

_PLACING = (Action.ADD, Action.UPDATE, Action.NEXT, Action.HOLD, Action.FAIL)
_PICKUP = " (pickup)"
_VERBS = {None: "", Part.PICKUP: "collects ", Part.DELIVERY: "delivers "}


def side_effects(day: Day, before: Day) -> list[str]:
    """The harm that a change did to other orders."""
    lines = [
        f"{order_label(day.orders[name].order)} has lost its place on {vehicle_label(vehicle_id)}"
        for name, vehicle_id in _lost_places(day, before).items()
    ]
    late = _newly_late(day, before)
    return lines + [f"now late: {_lateness(day, late)}"] * bool(late)


def foreseen_harm(day: Day, before: Day) -> list[str]:
    """The same for a preview, in two lines at most."""
    lost, late = list(_lost_places(day, before)), _newly_late(day, before)
    lines = [f"no longer planned: {short_list(lost)}"] * bool(lost)
    return lines + [f"late: {_lateness(day, late)}"] * bool(late)


def _lost_places(day: Day, before: Day) -> dict[str, str]:
    holders = day.holders()
    return {
        name: vehicle_id
        for name, vehicle_id in before.holders().items()
        if name not in holders
        and (record := day.orders.get(name))
        and record.status in (Status.OPEN, Status.RETURNING)
        and not day.is_stranded(record)
    }


def _newly_late(day: Day, before: Day) -> list[Stop]:
    were_late = _late_stops(before)
    return [stop for name, stop in _late_stops(day).items() if name not in were_late]


def changed_vehicles(day: Day, before: Day) -> tuple[str, ...]:
    """Those whose drivers must be told."""
    return tuple(
        name
        for name, progress in day.progress.items()
        if (earlier := before.progress.get(name)) is not progress
        and flatten(progress.itinerary) != (flatten(earlier.itinerary) if earlier else [])
    )


def describe_change(day: Day, before: Day) -> str:
    """Which vehicles a re-plan touched, and what it did to the distance."""
    if not (changed := changed_vehicles(day, before)):
        return ""
    noun = "vehicle" if len(changed) == 1 else "vehicles"
    names = f"{noun} " * changed[0].isdigit() + short_list(changed, 40)
    return f"re-planned {names}: {signed_distance(day, day.distance - before.distance)}"


def signed_distance(day: Day, distance: float) -> str:
    return ("-" if distance <= -0.05 else "+") + show_distance(day.base_problem, abs(distance))


def planned_stops(day: Day, vehicle_id: str, order_id: str) -> list[Stop]:
    routes = day.progress[vehicle_id].planned
    return [stop for route in routes for stop in route.stops if stop.id == order_id]


def planned_stop(day: Day, vehicle_id: str, order_id: str) -> Stop:
    """Of a shipment, the delivery."""
    return planned_stops(day, vehicle_id, order_id)[-1]


class Effects:
    """Adds to each answer what only the new plan can tell."""

    def __init__(self, day: Day, before: Day, accepted: int, fault: str) -> None:
        self._day, self._before, self._fault = day, before, fault
        self._holders = day.holders()
        self._whole_change = day.distance - before.distance if accepted == 1 else None
        changed = changed_vehicles(day, before)
        self._changed = tuple(name for name in changed if not day.progress[name].broken)

    @cached_property
    def _reasons(self) -> dict[str, str]:
        left_out = unplanned(self._day, search_failed=bool(self._fault))
        return {entry.id: entry.reason for entry in left_out}

    def answer(self, request: Request, applied: Applied) -> Answer:
        day, order_id = self._day, request.order_id
        text, effects, is_warning = applied.text, [], applied.is_warning
        record, added, holder, start = day.orders.get(order_id), self._whole_change, None, None
        if request.action in _PLACING and record and record.status != Status.FAILED:
            if holder := self._holders.get(order_id):
                start = (stops := planned_stops(day, holder, order_id))[-1].start
                effects.append(self._placement(holder, stops))
                text += ("; another try: " if request.action == Action.FAIL else ": ") + effects[0]
                is_new = record is not self._before.orders.get(order_id)
                if added is None and request.action == Action.ADD and is_new:
                    added = self._detour(holder, order_id)
                is_warning |= any(stop.late for stop in stops)
            elif order_id in self._reasons:
                effects.append(f"it is unplanned: {self._reasons[order_id]}")
                # What the search gained while it looked for room is not this order's doing.
                text, is_warning, added = f"{text}, but {effects[0]}", True, None
        notes = list(applied.notes)
        vehicle_id = applied.vehicle or (holder if request.action == Action.NEXT else None)
        if vehicle_id in day.progress and vehicle_id in self._before.progress and vehicle_id:
            notes += self._consequences(vehicle_id, request)
            harm = [*self._broken_rules(vehicle_id), *self._harm_to_goods(vehicle_id)]
            notes += harm
            is_warning |= bool(harm) or day.progress[vehicle_id].broken
            is_warning |= day.lateness(vehicle_id) > 0
        is_warning |= request.action == Action.FAIL
        text, effects = "; ".join([text, *notes]), effects + notes
        if added is None or not abs(added) < inf:
            added = 0.0
        elif holder or abs(added) >= 0.05:
            text += f", {signed_distance(day, added)}"
            effects.append(f"{signed_distance(day, added)} in all")
        return Answer(True, text, added, is_warning, tuple(effects), holder, start, self._changed)

    def _placement(self, vehicle_id: str, stops: list[Stop]) -> str:
        problem, order, visits = self._day.base_problem, self._day.orders[stops[0].id].order, []
        for stop in stops:
            late = f", late by {show_duration(problem, stop.late)}" if stop.late else ""
            visits.append(f"{_VERBS[stop.part]}at {show_time(problem, stop.start)}{late}")
        text = f"{vehicle_label(vehicle_id)} {' and '.join(visits)}"
        places = [order.at(stop.part).place for stop in stops]
        travel = problem.travel
        if isinstance(travel, MeasuredTravel) and (
            travel.unmeasured(places) or travel.off_road.intersection(places)
        ):
            text += " by estimated travel"
        return text

    def _detour(self, vehicle_id: str, order_id: str) -> float:
        """Where many requests share a re-plan: what its stops add between their neighbours."""
        day, ahead = self._day, self._day.progress[vehicle_id].ahead
        vehicle = day.vehicle(vehicle_id)
        number = next(number for number, trip in enumerate(ahead) if order_id in trip)
        stops = day.progress[vehicle_id].planned[number].stops
        origin = vehicle.reload_place if number else day.vehicle_from_now(vehicle_id).first_place
        goal = vehicle.end if number == len(ahead) - 1 else vehicle.reload_place

        def length(but: str | None) -> float:
            places = (day.orders[s.id].order.at(s.part).place for s in stops if s.id != but)
            path: list[Place | None] = [origin, *places, goal]
            return sum(day.base_problem.leg(vehicle, *ends).distance for ends in pairwise(path))

        return length(None) - length(order_id)

    def _consequences(self, vehicle_id: str, request: Request) -> Iterator[str]:
        day, own = self._day, (request.order_id, request.order_id + _PICKUP)
        were, are = _served(self._before, vehicle_id), _served(day, vehicle_id)
        if reopened := [name for name in were if name not in are and name not in own]:
            yield f"no longer taken as served: {short_list(reopened)}"
        if assumed := [name for name in are if name not in were and not are[name]]:
            yield f"now taken as served: {short_list(assumed)}"
        had = dict.fromkeys(flatten(self._before.progress[vehicle_id].itinerary))
        if moved := [name for name in had if self._holders.get(name, vehicle_id) != vehicle_id]:
            yield f"moved to others: {short_list(moved)}"
        told = {vehicle_id, *(self._holders[name] for name in moved)}
        if others := [name for name in self._changed if name not in told]:
            yield f"also re-planned: {short_list(others)}"
        stops = [stop for route in day.progress[vehicle_id].planned for stop in route.stops]
        if late := [stop for stop in (pending_stop(day, vehicle_id), *stops) if stop and stop.late]:
            yield f"late: {_lateness(day, late)}"
        elif request.action == Action.DELAY:
            yield "no stop is late"
        if overtime := day.overtime(vehicle_id):
            yield f"it ends {show_duration(day.base_problem, overtime)} after its shift"

    def _broken_rules(self, vehicle_id: str) -> Iterator[str]:
        problem, vehicle = self._day.base_problem, self._day.vehicle(vehicle_id)
        routes = day_routes(self._day, vehicle_id) if vehicle.breaks or has_limits(vehicle) else ()
        for name, over in over_limits(vehicle, routes).items():
            yield f"it is {show_excess(problem, name, over)} over its {name}"
        if late := break_lateness(vehicle, routes):
            yield f"its break starts {show_duration(problem, late)} late"
        if self._day.heavy_breaks(vehicle_id):
            yield "it has more on board than its break allows"

    def _harm_to_goods(self, vehicle_id: str) -> Iterator[str]:
        day = self._day
        if day.is_overloaded(vehicle_id):
            yield "it has more on board than it can hold"
        missing = [
            name
            for name in _brought_back(self._before, vehicle_id) - _brought_back(day, vehicle_id)
            if (record := day.orders.get(name))
            and record.status != Status.CANCELLED
            and not record.is_shipment
            and (record.carrier or self._holders.get(name)) not in (None, vehicle_id)
        ]
        if missing:
            names = short_list(sorted(missing))
            yield f"it had not brought back {names}, which another vehicle has: send new goods"


def _brought_back(day: Day, vehicle_id: str) -> set[str]:
    returns = (entry for entry in day.progress[vehicle_id].log if entry.kind == EntryKind.RETURN)
    return {order_id for entry in returns for order_id in entry.goods}


def _served(day: Day, vehicle_id: str) -> dict[str, bool]:
    """Whether each of the vehicle's served stops was reported."""
    pending = day.pending(vehicle_id)
    entries = (entry for entry in day.progress[vehicle_id].log if entry is not pending)
    return {_name(e.served): e.reported for e in entries if e.kind == EntryKind.STOP}


def _name(stop: Stop) -> str:
    return stop.id + _PICKUP * (stop.part == Part.PICKUP)


def _late_stops(day: Day) -> dict[str, Stop]:
    routes = (route for progress in day.progress.values() for route in progress.planned)
    return {_name(stop): stop for route in routes for stop in route.stops if stop.late}


def _lateness(day: Day, stops: list[Stop]) -> str:
    problem = day.base_problem
    return short_list([f"{_name(stop)} by {show_duration(problem, stop.late)}" for stop in stops])
