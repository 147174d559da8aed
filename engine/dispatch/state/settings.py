"""The settings of a running day."""

from dataclasses import asdict, dataclass
from enum import StrEnum
from math import inf
from statistics import fmean
from typing import Self

from engine.model.policy import Policy
from engine.model.problem import Kind, Problem
from engine.model.settings import Settings, setting

_REAL_SAVING = 0.15
"""The default steadiness of a day from tables, as a share of the mean leg from the depot."""


class Idle(StrEnum):
    AUTO = "auto"
    WAIT = "wait"
    HOME = "home"


class Tracking(StrEnum):
    ASSUMED = "assumed"
    REPORTED = "reported"


class Trips(StrEnum):
    ONE = "one"
    MANY = "many"


@dataclass(frozen=True, kw_only=True)
class _OfTheDay(Settings):
    steadiness: float = setting(
        0.0, "Distance that must be saved to change a route that its driver knows", high=1e9
    )
    idle: Idle = setting(
        Idle.AUTO, "An idle vehicle waits or goes home; auto: home if it can reload or hours count"
    )
    trips: Trips = setting(Trips.MANY, "Whether vehicles that have a reload time may leave again")
    progress: Tracking = setting(
        Tracking.ASSUMED, "Whether a stop is served when its time has passed, or only on a report"
    )


@dataclass(frozen=True, kw_only=True)
class DaySettings(Policy, _OfTheDay):
    """The day's own settings, and the policy, which takes the place of its problem's."""

    @property
    def policy(self) -> Policy:
        return Policy(**{name: getattr(self, name) for name in Policy.rules()})

    @classmethod
    def for_problem(cls, problem: Problem) -> Self:
        """The defaults: plans are steady in a day from tables, but not in a benchmark."""
        from_tables = problem.default_kind == Kind.DELIVERY
        steadiness = _real_saving(problem) if from_tables else 0.0
        return cls(steadiness=steadiness, **asdict(problem.policy))


def _real_saving(problem: Problem) -> float:
    legs = [
        problem.travel.leg(vehicle.start, order.place).distance
        for vehicle in problem.vehicles[:1]
        for order in problem.orders[:200]
    ]
    open_legs = [leg for leg in legs if leg < inf]
    return min(1e9, float(f"{_REAL_SAVING * fmean(open_legs):.1g}")) if open_legs else 0.5
