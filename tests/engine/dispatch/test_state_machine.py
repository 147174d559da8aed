"""Random requests, ticks and restarts, against what must hold at every moment."""

import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from engine.dispatch.planning.apply import apply_requests
from engine.dispatch.planning.replan import improved, replan
from engine.dispatch.requests.types import Request
from engine.dispatch.scenario import make_scenario
from engine.dispatch.snapshot.build import order_views, vehicle_views
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import advance
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.journal import DayHeader, Journal
from engine.genetic.budget import Budget
from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.stated_plan import check_stated_plan
from engine.model.travel import Place, PlaneTravel

NAMES = st.sampled_from("abcdefghijklmn")
VANS = st.sampled_from("ABC")
FLEET = (
    Vehicle("A", Place(0, 0), Place(0, 0), (20,), 0, 400, skills=frozenset({"ice"}), reload=15),
    Vehicle("B", Place(0, 0), None, (12,), 20, 300, reload=0),
    Vehicle("C", Place(10, 10), Place(-10, 0), (15,), 0, 350, fixed_cost=10, reload=5),
)
ORDERS = tuple(
    Order(name, Place(x, y), (5,), kind, ready, ready + 120, 8)
    for name, x, y, kind, ready in [
        ("a", 20, 5, Kind.DELIVERY, 0),
        ("b", -15, 10, Kind.PICKUP, 30),
        ("c", 5, -25, Kind.DELIVERY, 60),
        ("d", 25, 20, Kind.DELIVERY, 90),
        ("e", -20, -20, Kind.PICKUP, 150),
    ]
)
SCENARIO = make_scenario(Problem("random", ORDERS, FLEET, PlaneTravel()))
FIELDS = {
    "x": st.integers(-30, 30),
    "y": st.integers(-30, 30),
    "demand": st.integers(0, 14),
    "kind": st.sampled_from(Kind),
}
OPTIONAL = {
    "ready": st.integers(0, 200),
    "due": st.integers(100, 400),
    "service": st.integers(0, 15),
    "priority": st.integers(0, 2),
    "skills": st.just("ice"),
    "vehicle": VANS,
}


def texts(cells):
    return {name: str(value) for name, value in cells.items()}


ADDS = st.builds(
    lambda name, cells: Request.add(texts(cells) | {"id": name}),
    NAMES,
    st.fixed_dictionaries(FIELDS, optional=OPTIONAL),
)
OFFICE = ADDS | st.builds(Request.cancel, NAMES)
UPDATES = st.builds(
    Request.update, NAMES, st.fixed_dictionaries({}, optional=FIELDS | OPTIONAL).map(texts)
)
ROAD = st.one_of(
    UPDATES,
    st.builds(Request.delay, VANS, st.integers(1, 90)),
    st.builds(Request.done, NAMES),
    st.builds(Request.done, NAMES, st.integers(0, 300).map(str)),
    st.builds(Request.breakdown, VANS),
)


class Days(RuleBasedStateMachine):
    def __init__(self, replan_options, scratch):
        super().__init__()
        self.replan_options = replace(replan_options, polish=None, rescue=Budget(generations=1))
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        self.journal = Journal(self.folder)
        self.journal.begin(DayHeader(SCENARIO, "", "2026-03-02"))
        self.known, self.served, self.committed = set("abcde"), {}, {}
        self.upset = False
        """Something happened that may rightly make a stop late."""

    @initialize(
        rules=st.builds(
            DaySettings,
            steadiness=st.sampled_from([0, 5]),
            idle=st.sampled_from(["auto", "wait", "home"]),
            trips=st.sampled_from(["one", "many"]),
        ),
        calm=st.booleans(),
    )
    def open(self, rules, calm):
        self.day, self.calm = Day(SCENARIO.opening, rules, 0.0), calm
        self.anchored = replan(self.day, self.day.copy(), self.replan_options)
        self.journal.save(self.day)

    def adopt(self, day):
        self.journal.save(day)
        self.day = day

    @rule(requests=st.lists(OFFICE, min_size=1, max_size=3))
    def office(self, requests):
        starts = self.anchored.starts(self.day)
        outcome = apply_requests(self.day, requests, replace(self.replan_options, starts=starts))
        assert not outcome.error
        for request, answer in zip(requests, outcome.answers, strict=True):
            assert "internal error" not in answer.text
            if answer.accepted and request.action == "add":
                self.known.add(request.cells["id"])
            if answer.accepted and request.action in ("done", "breakdown"):
                self.committed = {}  # The driver's word overrules the clock's guess.
        self.anchored = outcome.search or self.anchored
        self.adopt(outcome.day)

    @rule(requests=st.lists(ROAD, min_size=1, max_size=2))
    def road(self, requests):
        if not self.calm:
            self.upset = True
            self.office(requests)

    @rule(step=st.sampled_from([0.5, 3, 11, 25, 60]))
    def tick(self, step):
        draft = self.day.copy()
        advance(draft, draft.now + step)
        self.adopt(draft)

    @rule(which=st.integers(0, 3))
    def offer_a_plan_of_the_older_search(self, which):
        self.anchored.search.run(Budget(generations=2))
        plans = self.anchored.starts(self.day)
        if better := improved(self.day, plans[which % len(plans)], self.replan_options.settings):
            self.adopt(better)

    @rule()
    def restart(self):
        self.journal.close()
        self.journal = Journal(self.folder)
        before, self.day = self.day, self.journal.load(self.journal.header().scenario)
        assert day_plan(self.day) == day_plan(before)
        assert self.day.orders == before.orders

    @invariant()
    def each_order_is_in_exactly_one_place(self):
        plan = day_plan(self.day)
        names = [stop.id for route in plan.routes for stop in route.stops]
        names += [*(entry.id for entry in plan.unplanned), *plan.cancelled]
        assert Counter(names) == Counter(self.known)
        assert order_views(self.day, plan).keys() == self.known
        assert len(vehicle_views(self.day, plan.routes)) == len(FLEET)

    @invariant()
    def the_past_never_changes(self):
        plan = day_plan(self.day)
        stops = {stop.id: (route.vehicle, stop) for route in plan.routes for stop in route.stops}
        assert {name: stops.get(name) for name in self.served} == self.served
        assert {name: stops[name][0] for name in self.committed} == self.committed
        self.served = {name: pair for name, pair in stops.items() if pair[1].state == "served"}
        self.committed = {
            name: van for name, (van, stop) in stops.items() if stop.state != "planned"
        }
        for _, stop in stops.values():
            assert stop.known <= stop.set_off <= stop.arrive <= stop.start <= stop.finish
            assert stop.state != "planned" or stop.set_off >= self.day.now - 1e-9

    @invariant()
    def the_day_passes_the_checker(self):
        problem, plan = day_problem(self.day), day_plan(self.day)
        verdict = check_stated_plan(problem, plan)
        if self.upset:
            excused = ("is late at", "after its shift", "by the times stated")
            assert [
                text for text in verdict.violations if not any(map(text.__contains__, excused))
            ] == []
        else:
            assert verdict.violations == ()
            assert abs(verdict.distance - plan.distance) < 1e-6

    def teardown(self):
        if hasattr(self, "day"):
            while self.day.now <= self.day.end:
                self.tick(500)
            self.the_past_never_changes()
            self.the_day_passes_the_checker()
            assert self.committed.keys() == self.served.keys()
            assert not self.day.holders()
        self.journal.close()


def test_random_days(replan_options, tmp_path):
    run_state_machine_as_test(
        lambda: Days(replan_options, tmp_path),
        settings=settings(
            max_examples=30, stateful_step_count=30, suppress_health_check=list(HealthCheck)
        ),
    )
