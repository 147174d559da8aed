"""Watches the vehicles and times that recent answers gave, since they may have been passed on."""

from collections.abc import Container

from engine.dispatch.requests.answers import planned_stop
from engine.dispatch.requests.types import Answer
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import order_label, vehicle_label
from engine.model.units import show_time

_ANSWERS_WATCHED = 50
_NOTICEABLE_MINUTES = 5


class GivenAnswers:
    def __init__(self) -> None:
        self._given: dict[str, tuple[str, float]] = {}

    def note(self, order_id: str, answer: Answer) -> None:
        if answer.vehicle is not None and answer.start is not None:
            self._given.pop(order_id, None)
            self._given[order_id] = answer.vehicle, answer.start
            if len(self._given) > _ANSWERS_WATCHED:
                del self._given[next(iter(self._given))]

    def outdated(self, day: Day, skip: Container[str] = ()) -> list[str]:
        """A line for each answer that the plan no longer keeps. The line is the new answer."""
        problem, lines = day.base_problem, []
        holders = day.holders() if self._given else {}
        noticeable = _NOTICEABLE_MINUTES * (60 if problem.clock_times else 1)
        for order_id, (vehicle_id, start) in list(self._given.items()):
            if (holder := holders.get(order_id)) is None:
                del self._given[order_id]
                continue
            if order_id in skip:
                continue
            new_start = planned_stop(day, holder, order_id).start
            if holder != vehicle_id or abs(new_start - start) >= noticeable:
                self._given[order_id] = holder, new_start
                lines.append(
                    f"{order_label(day.orders[order_id].order)} has changed: now "
                    f"{vehicle_label(holder)} at {show_time(problem, new_start)}, and no longer "
                    f"{vehicle_label(vehicle_id)} at {show_time(problem, start)}"
                )
        return lines
