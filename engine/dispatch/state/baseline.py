"""The figures of the plan that a day set out with, which its report compares the day with."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.dispatch.state.progress import VehicleProgress
from engine.model.costs import work_cost
from engine.model.problem import Problem


@dataclass(frozen=True)
class PlannedFigures:
    stops: int = 0
    late: int = 0
    distance: float = 0.0
    duration: float = 0.0
    """From the first set-off to the end of the last trip."""
    work_cost: float = 0.0
    """Of its driving and service, and of legs that have a cost of their own."""


@dataclass(frozen=True)
class Baseline:
    time: float
    vehicles: Mapping[str, PlannedFigures] | None
    """None for a day that was under way before the journal kept these figures."""
    by_sheets: bool = False
    """It was taken when the sheets went out, and not when the first vehicle left."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        fleet: Mapping[str, VehicleProgress],
        time: float,
        *,
        by_sheets: bool = False,
    ) -> "Baseline":
        """No vehicle may have left yet."""
        vehicles = {}
        for name, progress in fleet.items():
            if stops := [stop for route in progress.planned for stop in route.stops]:
                vehicles[name] = PlannedFigures(
                    len(stops),
                    sum(stop.late > 0 for stop in stops),
                    sum(route.distance for route in progress.planned),
                    progress.planned[-1].end - progress.planned[0].leaves,
                    work_cost(problem, problem.vehicle_by_id[name], progress.planned),
                )
        return cls(time, vehicles, by_sheets)

    @classmethod
    def from_json(cls, content: Mapping[str, Any]) -> "Baseline":
        stored = content["vehicles"]
        vehicles = stored and {name: PlannedFigures(**row) for name, row in stored.items()}
        return cls(content["time"], vehicles, content["by_sheets"])
