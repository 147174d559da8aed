"""Days on a line, which can be worked by hand: an order at x is x away from the depot."""

from dataclasses import replace

import pytest

from engine.dispatch.inbox.file_stability import QuietPeriods
from engine.dispatch.planning.apply import apply_requests
from engine.dispatch.planning.replan import ReplanOptions, replan
from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import start_day
from engine.dispatch.service.options import DayOptions
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import advance
from engine.dispatch.state.plan import day_plan
from engine.dispatch.state.settings import DaySettings
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from engine.routing import horizon
from engine.routing.warm_up import warm_up

DEPOT = Place(0, 0)
SEARCH = SearchSettings(workers=1)
OPTIONS = ReplanOptions(SEARCH, polish=Budget(generations=2), rescue=Budget(generations=2))


@pytest.fixture(autouse=True)
def short_generations(monkeypatch):
    """These days have a handful of orders, for which a usual generation is far too long."""
    warm_up()
    monkeypatch.setattr(horizon, "STEPS_PER_GENERATION", 200)


class Line:
    @staticmethod
    def order(name, x, size=1, **fields):
        return Order(name, Place(x, 0), (size,), **fields)

    @staticmethod
    def van(name, capacity=30, at=0, shift_end=1000, **fields):
        return Vehicle(name, Place(at, 0), Place(at, 0), (capacity,), 0, shift_end, **fields)

    @classmethod
    def problem(cls, orders, vehicles=None):
        fleet = [cls.van("A")] if vehicles is None else vehicles
        return Problem("line", tuple(orders), tuple(fleet), PlaneTravel())

    @classmethod
    def five(cls, *others, kind=Kind.DELIVERY, reload=None, **settings):
        """A serves a to e at 10 to 50, each for 5: it finishes them at 15, 30, 45, 60 and 75."""
        orders = [
            cls.order(name, x, kind=kind, service=5, due=1.5 * x + 100)
            for name, x in zip("abcde", range(10, 60, 10), strict=True)
        ]
        day = cls.day(orders, [cls.van("A", reload=reload), *others], **settings)
        day.day.assign({"A": (tuple("abcde"),)})
        return day

    @classmethod
    def day(cls, orders, vehicles=None, **settings):
        return Worked(cls.problem(orders, vehicles), **settings)


class Worked:
    """A day with no thread and no clock of its own."""

    def __init__(self, problem, **settings):
        self.day = Day(problem, DaySettings(**settings), 0.0)
        replan(self.day, self.day.copy(), OPTIONS)

    def at(self, time):
        advance(self.day, time)
        return self

    def ask(self, action, **cells):
        request = Request({"action": action} | {name: str(text) for name, text in cells.items()})
        outcome = apply_requests(self.day, [request], OPTIONS)
        assert not outcome.error
        self.day = outcome.day
        return outcome.answers[0]

    def ask_all(self, *rows):
        """Several requests as one batch, each an action and its cells."""
        outcome = apply_requests(
            self.day, [Request.of(name, **cells) for name, cells in rows], OPTIONS
        )
        self.day = outcome.day
        return outcome.answers

    @property
    def states(self):
        """A mark for each stop: ! reported, ~ assumed served, > committed."""
        signs = {"served": "~", "committed": ">", "planned": ""}
        return " ".join(
            name + ("!" if stop.reported else signs[stop.state])
            for name, stop in self.stops.items()
        )

    @property
    def plan(self):
        return day_plan(self.day)

    @property
    def stops(self):
        return {stop.id: stop for route in self.plan.routes for stop in route.stops}

    @property
    def carriers(self):
        return {stop.id: route.vehicle for route in self.plan.routes for stop in route.stops}

    @property
    def reasons(self):
        return {entry.id: entry.reason for entry in self.plan.unplanned}


@pytest.fixture
def line():
    return Line


@pytest.fixture
def worked():
    return Worked


@pytest.fixture(scope="session")
def replan_options():
    return OPTIONS


@pytest.fixture
def options(tmp_path):
    quick = QuietPeriods(whole=0.02, unended=0.02, growing=0.02, unusable=0.5)
    return DayOptions(
        search=SEARCH,
        inbox=tmp_path / "inbox",
        folder=tmp_path / "day",
        pace=0,
        quiet_periods=quick,
    )


@pytest.fixture
def running(options, until):
    """Starts a real dispatcher, waits for its plan, and pauses its search."""
    started = []

    def start(problem=None, opened=None, **changes):
        problem = problem or Line.problem([Line.order("a", 10), Line.order("b", 20)])
        dispatcher = opened or start_day(problem, replace(options, **changes))
        started.append(dispatcher)
        dispatcher.pause_search(True)
        dispatcher.start()
        until(lambda: dispatcher.snapshot.history)
        return dispatcher

    yield start
    for dispatcher in started:
        dispatcher.stop(None)
