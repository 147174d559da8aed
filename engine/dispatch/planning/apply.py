"""Applies a batch of requests, plans once for all of them, and answers each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

from engine.dispatch.planning.replan import Attempt, Means, replan
from engine.dispatch.requests import driver_reports as road_reports
from engine.dispatch.requests import orders as order_requests
from engine.dispatch.requests.driver_reports import some
from engine.dispatch.requests.orders import label, vehicle_label
from engine.dispatch.requests.types import Action, Answer, Request
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import unplanned
from engine.dispatch.state.progress import Status
from engine.model.errors import InputError
from engine.model.units import show_distance, show_duration, show_time
from engine.travel.measured import MeasuredTravel

_HANDLERS: Mapping[Action, Callable[[Day, Request], str]] = {
    Action.ADD: order_requests.add,
    Action.CANCEL: order_requests.cancel,
    Action.UPDATE: order_requests.update,
    Action.DONE: road_reports.done,
    Action.DELAY: road_reports.delay,
    Action.BREAKDOWN: road_reports.breakdown,
}


@dataclass(frozen=True)
class Outcome:
    day: Day
    answers: list[Answer]
    attempt: Attempt | None = None
    """None where nothing changed, or the search failed."""
    warnings: Sequence[str] = ()
    error: str = ""


def handle(before: Day, requests: Sequence[Request], means: Means) -> Outcome:
    """Leaves `before` as it is. Rows stand alone: the good ones apply, in order."""
    day = before.copy()
    answers = []
    for request in requests:
        try:
            day, text = _apply(day, before, request, means)
        except InputError as error:
            answers.append(Answer(False, str(error)))
        except Exception as error:  # A fault of ours in one row must not stop the others.
            answers.append(Answer(False, f"internal error, nothing changed: {describe(error)}"))
        else:
            answers.append(Answer(True, text))
    attempt, fault = None, ""
    if (day.entries, day.tracks) != (before.entries, before.tracks):
        day.begun = True
        day, attempt, fault = try_replan(day, before, means)
    effects = _Effects(day, before, sum(answer.accepted for answer in answers), fault)
    answers = [effects.complete(*pair) for pair in zip(requests, answers, strict=True)]
    return Outcome(day, answers, attempt, pushed_out(day, before), fault)


def try_replan(day: Day, before: Day, means: Means) -> tuple[Day, Attempt | None, str]:
    """Whatever breaks in the search, the requests stand, and so does the last good plan."""
    draft = day.copy()
    try:
        return draft, replan(draft, before, means), ""
    except Exception as error:
        return day, None, describe(error)


def pushed_out(day: Day, before: Day) -> list[str]:
    holders = day.holders()
    return [
        f"{label(day.entries[name].order)} has lost its place on {vehicle_label(vehicle_id)}"
        for name, vehicle_id in before.holders().items()
        if name not in holders and day.entries[name].status == Status.OPEN
    ]


def describe_change(day: Day, before: Day) -> str:
    """Which vehicles a re-plan touched, and what it did to the distance."""
    changed = [
        name for name, track in day.tracks.items() if track.ahead != before.tracks[name].ahead
    ]
    if not changed:
        return ""
    noun = "vehicle" if len(changed) == 1 else "vehicles"
    names = f"{noun} {some(changed)}" if changed[0].isdigit() else some(changed)
    return f"re-planned {names}: {signed_distance(day, day.distance - before.distance)}"


def signed_distance(day: Day, distance: float) -> str:
    return ("-" if distance <= -0.05 else "+") + show_distance(day.frame, abs(distance))


def describe(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


def _apply(day: Day, before: Day, request: Request, means: Means) -> tuple[Day, str]:
    """On a copy, since a request can be refused halfway."""
    draft = day.copy()
    if request.action == Action.DONE:
        order_id = request.need("id")
        entry = day.entry(order_id)
        is_new = entry.status == Status.OPEN and entry is not before.entries.get(order_id)
        if is_new and order_id not in day.holders():  # Added by an earlier row of this batch.
            draft, _, _ = try_replan(draft, before, means)
    return draft, _HANDLERS[request.action](draft, request)


class _Effects:
    """Adds to each answer what only the new plan can tell."""

    def __init__(self, day: Day, before: Day, accepted: int, fault: str) -> None:
        self._day, self._before, self._fault = day, before, fault
        self._holders = day.holders()
        self._whole_change = day.distance - before.distance if accepted == 1 else None

    @cached_property
    def _reasons(self) -> dict[str, str]:
        left_out = unplanned(self._day, search_failed=bool(self._fault))
        return {entry.id: entry.reason for entry in left_out}

    def complete(self, request: Request, answer: Answer) -> Answer:
        if not answer.accepted:
            return answer
        text, added, shortfall = answer.text, self._whole_change, False
        if request.action in (Action.ADD, Action.UPDATE):
            order_id = request.order.id if request.order else request.cells.get("id", "")
            placement, detour = self._placement(order_id)
            text += placement
            shortfall = bool(placement) and order_id not in self._holders
            is_new = self._day.entries.get(order_id) is not self._before.entries.get(order_id)
            if added is None and request.action == Action.ADD and is_new:
                added = detour
        elif request.action in (Action.DELAY, Action.BREAKDOWN):
            vehicle_id = request.cells["vehicle"]
            text += self._consequences(vehicle_id)
            shortfall = self._day.tracks[vehicle_id].broken or self._day.lateness(vehicle_id) > 0
        if added is None or not abs(added) < inf:
            return Answer(True, text, shortfall=shortfall)
        placed = request.action in (Action.ADD, Action.UPDATE) and order_id in self._holders
        # What the search gained while it looked for room is not this order's doing.
        left_out = request.action == Action.ADD and shortfall
        matters = placed or (abs(added) >= 0.05 and not left_out)
        shown = f", {signed_distance(self._day, added)}" if matters else ""
        return Answer(True, text + shown, added, shortfall)

    def _placement(self, order_id: str) -> tuple[str, float | None]:
        day = self._day
        if order_id not in self._holders:
            if order_id not in self._reasons:
                return "", None
            return f", but it is unplanned: {self._reasons[order_id]}", None
        vehicle_id = self._holders[order_id]
        routes = day.tracks[vehicle_id].planned
        stop = next(stop for route in routes for stop in route.stops if stop.id == order_id)
        text = f": {vehicle_label(vehicle_id)} at {show_time(day.frame, stop.start)}"
        if stop.late:
            text += f", late by {show_duration(day.frame, stop.late)}"
        travel = day.frame.travel
        if isinstance(travel, MeasuredTravel) and travel.unmeasured(
            [day.entries[order_id].order.place]
        ):
            text += " by estimated travel"
        return text, None if self._whole_change is not None else self._detour(vehicle_id, order_id)

    def _detour(self, vehicle_id: str, order_id: str) -> float:
        """Where many requests share a re-plan: what the stop adds between its neighbours."""
        day, track = self._day, self._day.tracks[vehicle_id]
        vehicle, leg = day.vehicle(vehicle_id), day.frame.travel.leg
        number, trip = next(pair for pair in enumerate(track.ahead) if order_id in pair[1])
        path = [
            vehicle.reload_place if number else track.place,
            *(day.entries[name].order.place for name in trip),
        ]
        index = trip.index(order_id) + 1
        goal = vehicle.end if number == len(track.ahead) - 1 else vehicle.reload_place
        origin, place = path[index - 1], path[index]
        after = path[index + 1] if index < len(trip) else goal
        onward = leg(place, after).distance - leg(origin, after).distance if after else 0.0
        return leg(origin, place).distance + onward

    def _consequences(self, vehicle_id: str) -> str:
        day, track = self._day, self._day.tracks[vehicle_id]
        had = [name for trip in self._before.tracks[vehicle_id].ahead for name in trip]
        moved = [name for name in had if self._holders.get(name, vehicle_id) != vehicle_id]
        stops = [stop for route in track.planned for stop in route.stops]
        late = [
            f"{stop.id} by {show_duration(day.frame, stop.late)}"
            for stop in (track.pending, *stops)
            if stop and stop.late
        ]
        text = f"; moved to others: {some(moved)}" if moved else ""
        if late:
            text += f"; late: {some(late)}"
        elif not track.broken:
            text += "; no stop is late"
        if overtime := day.overtime(vehicle_id):
            text += f"; it ends {show_duration(day.frame, overtime)} after its shift"
        return text
