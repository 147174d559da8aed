"""Words what a change did to the plan."""

from functools import cached_property
from math import inf

from engine.dispatch.requests.types import Action, Answer, Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import order_label, short_list, vehicle_label
from engine.dispatch.state.plan import unplanned
from engine.dispatch.state.progress import Status
from engine.model.units import show_distance, show_duration, show_time
from engine.travel.measured import MeasuredTravel


def pushed_out(day: Day, before: Day) -> list[str]:
    holders = day.holders()
    return [
        f"{order_label(day.orders[name].order)} has lost its place on {vehicle_label(vehicle_id)}"
        for name, vehicle_id in before.holders().items()
        if name not in holders and day.orders[name].status == Status.OPEN
    ]


def describe_change(day: Day, before: Day) -> str:
    """Which vehicles a re-plan touched, and what it did to the distance."""
    changed = [
        name
        for name, progress in day.progress.items()
        if progress.ahead != before.progress[name].ahead
    ]
    if not changed:
        return ""
    noun = "vehicle" if len(changed) == 1 else "vehicles"
    names = f"{noun} {short_list(changed)}" if changed[0].isdigit() else short_list(changed)
    return f"re-planned {names}: {signed_distance(day, day.distance - before.distance)}"


def signed_distance(day: Day, distance: float) -> str:
    return ("-" if distance <= -0.05 else "+") + show_distance(day.base_problem, abs(distance))


class Effects:
    """Adds to each answer what only the new plan can tell."""

    def __init__(self, day: Day, before: Day, accepted: int, fault: str) -> None:
        self._day, self._before, self._fault = day, before, fault
        self._holders = day.holders()
        self._whole_change = day.distance - before.distance if accepted == 1 else None

    @cached_property
    def _reasons(self) -> dict[str, str]:
        left_out = unplanned(self._day, search_failed=bool(self._fault))
        return {record.id: record.reason for record in left_out}

    def complete(self, request: Request, answer: Answer) -> Answer:
        if not answer.accepted:
            return answer
        text, added, is_warning = answer.text, self._whole_change, False
        if request.action in (Action.ADD, Action.UPDATE):
            order_id = request.order.id if request.order else request.cells.get("id", "")
            placement, detour = self._placement(order_id)
            text += placement
            is_warning = bool(placement) and order_id not in self._holders
            is_new = self._day.orders.get(order_id) is not self._before.orders.get(order_id)
            if added is None and request.action == Action.ADD and is_new:
                added = detour
        elif request.action in (Action.DELAY, Action.BREAKDOWN):
            vehicle_id = request.cells["vehicle"]
            text += self._consequences(vehicle_id)
            is_warning = self._day.progress[vehicle_id].broken or self._day.lateness(vehicle_id) > 0
        if added is None or not abs(added) < inf:
            return Answer(True, text, is_warning=is_warning)
        placed = request.action in (Action.ADD, Action.UPDATE) and order_id in self._holders
        # What the search gained while it looked for room is not this order's doing.
        left_out = request.action == Action.ADD and is_warning
        matters = placed or (abs(added) >= 0.05 and not left_out)
        shown = f", {signed_distance(self._day, added)}" if matters else ""
        return Answer(True, text + shown, added, is_warning)

    def _placement(self, order_id: str) -> tuple[str, float | None]:
        day = self._day
        if order_id not in self._holders:
            if order_id not in self._reasons:
                return "", None
            return f", but it is unplanned: {self._reasons[order_id]}", None
        vehicle_id = self._holders[order_id]
        routes = day.progress[vehicle_id].planned
        stop = next(stop for route in routes for stop in route.stops if stop.id == order_id)
        text = f": {vehicle_label(vehicle_id)} at {show_time(day.base_problem, stop.start)}"
        if stop.late:
            text += f", late by {show_duration(day.base_problem, stop.late)}"
        travel = day.base_problem.travel
        if isinstance(travel, MeasuredTravel) and travel.unmeasured(
            [day.orders[order_id].order.place]
        ):
            text += " by estimated travel"
        return text, None if self._whole_change is not None else self._detour(vehicle_id, order_id)

    def _detour(self, vehicle_id: str, order_id: str) -> float:
        """Where many requests share a re-plan: what the stop adds between its neighbours."""
        day, progress = self._day, self._day.progress[vehicle_id]
        vehicle, leg = day.vehicle(vehicle_id), day.base_problem.travel.leg
        number, trip = next(pair for pair in enumerate(progress.ahead) if order_id in pair[1])
        path = [
            vehicle.reload_place if number else progress.place,
            *(day.orders[name].order.place for name in trip),
        ]
        index = trip.index(order_id) + 1
        goal = vehicle.end if number == len(progress.ahead) - 1 else vehicle.reload_place
        origin, place = path[index - 1], path[index]
        after = path[index + 1] if index < len(trip) else goal
        onward = leg(place, after).distance - leg(origin, after).distance if after else 0.0
        return leg(origin, place).distance + onward

    def _consequences(self, vehicle_id: str) -> str:
        day, progress = self._day, self._day.progress[vehicle_id]
        had = [name for trip in self._before.progress[vehicle_id].ahead for name in trip]
        moved = [name for name in had if self._holders.get(name, vehicle_id) != vehicle_id]
        stops = [stop for route in progress.planned for stop in route.stops]
        late = [
            f"{stop.id} by {show_duration(day.base_problem, stop.late)}"
            for stop in (progress.pending, *stops)
            if stop and stop.late
        ]
        text = f"; moved to others: {short_list(moved)}" if moved else ""
        if late:
            text += f"; late: {short_list(late)}"
        elif not progress.broken:
            text += "; no stop is late"
        if overtime := day.overtime(vehicle_id):
            text += f"; it ends {show_duration(day.base_problem, overtime)} after its shift"
        return text
