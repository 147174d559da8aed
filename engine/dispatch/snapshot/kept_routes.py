"""Keeps each vehicle's routes from one snapshot to the next, since few change at a time."""

from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import pending_stop
from engine.dispatch.state.plan import day_routes
from engine.dispatch.state.progress import VehicleProgress
from engine.model.plan import Route, Stop


class KeptRoutes:
    def __init__(self) -> None:
        self._kept: dict[str, tuple[VehicleProgress, Stop | None, tuple[Route, ...]]] = {}

    def of(self, day: Day, vehicle_id: str) -> tuple[Route, ...]:
        """What `day_routes` gives."""
        progress = day.progress[vehicle_id]
        if not progress.ahead:  # Its return moves on with the clock.
            return day_routes(day, vehicle_id) if progress.log else ()
        pending, kept = pending_stop(day, vehicle_id), self._kept.get(vehicle_id)
        if kept is None or kept[0] is not progress or kept[1] != pending:
            kept = self._kept[vehicle_id] = progress, pending, day_routes(day, vehicle_id)
        return kept[2]
