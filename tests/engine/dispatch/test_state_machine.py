"""Random requests, late and wrong reports, ticks and restarts, against what must always hold."""

import os
import tempfile
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from pytest import approx

from engine.dispatch.planning.apply import apply_requests, apply_routine
from engine.dispatch.planning.remaining_problem import remaining_problem
from engine.dispatch.planning.replan import improved, replan
from engine.dispatch.requests.types import Request, driver_source
from engine.dispatch.scenario import make_scenario
from engine.dispatch.snapshot.build import order_views, vehicle_views
from engine.dispatch.snapshot.kept_routes import KeptRoutes
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import advance
from engine.dispatch.state.limits import break_lateness, over_limits
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.journal import DayHeader, Journal
from engine.genetic.budget import Budget
from engine.model.checker import check_assignment
from engine.model.order import TypeTimes
from engine.model.plan import TOLERANCE
from engine.model.problem import Break, Kind, Order, Origin, Problem, Vehicle
from engine.model.stated_plan import check_stated_plan
from engine.model.stated_times import arrival_with_rests
from engine.model.travel import Place, PlaneTravel, Rounding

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
UNDO = Request.of("undo")
SEEDS = st.integers(0, 2**32)


def some(random, chance, **choices):
    return {name: value for name, value in choices.items() if random.random() < chance}


def with_vehicle_rules(random, vehicle):
    opens, length = random.randint(20, 110), random.choice([5, 15, 30])
    breaks = [Break(length, opens, opens + random.choice([0, 10, 60]))]
    breaks += [Break(10, opens + 95, opens + 130)] * (random.random() < 0.4)
    rules = some(
        random,
        0.3,
        cost_per_km=2.0,
        cost_per_hour=0.5,
        max_duration=random.randint(120, 300),
        max_driving=random.randint(90, 250),
        max_distance=random.randint(90, 250),
        max_stops=random.randint(2, 6),
        speed_factor=random.choice([0.7, 1.5]),
    )
    return replace(vehicle, **rules, **some(random, 0.8, breaks=tuple(breaks)))


def with_order_rules(random, order):
    if random.random() < 0.3:
        opens = order.ready
        order = order.with_windows([(opens, opens + 25), (opens + 70, opens + 130)])
    near = random.choice(ORDERS).place
    order = replace(order, **some(random, 0.3, setup=6, prize=random.randint(20, 200), place=near))
    if random.random() < 0.4:
        place, opens = Place(random.randint(-25, 25), random.randint(-25, 25)), order.ready / 2
        origin = Origin(place, ((opens, opens + 90),), random.choice([0, 4]), order.setup)
        return replace(order, kind=Kind.DELIVERY, origin=origin)
    goods = some(random, 0.3, release=random.randint(0, 90), collect=(random.randint(1, 9),))
    return replace(order, **goods) if order.kind == Kind.DELIVERY else order


def random_problem(seed):
    """With no seed, one that uses none of a fleet's rules."""
    if seed is None:
        return Problem("random", ORDERS, FLEET, PlaneTravel())
    random = Random(seed)
    orders = tuple(with_order_rules(random, order) for order in ORDERS)
    fleet = tuple(with_vehicle_rules(random, vehicle) for vehicle in FLEET)
    problem = Problem("random", orders, fleet, PlaneTravel())
    return with_vroom_rules(random, problem) if random.random() < 0.3 else problem


def with_vroom_rules(random, problem):
    def changed(vehicle):
        breaks = [
            one._replace(
                **some(random, 0.3, max_load=(random.choice([0, 5, 10]),)),
                **some(random, 0.3, windows=((one.ready, one.ready), (one.due, one.due))),
            )
            if one.ready < one.due
            else one
            for one in vehicle.breaks
        ]
        flags = dict.fromkeys(("starts_anywhere", "set_up_at_start", "takes_every_break"), True)
        rates = {"cost_per_driving_hour": 0.5, "cost_per_service_hour": 2.0}
        traits = some(random, 0.4, profile="rough", type="slow", **flags, **rates)
        return replace(vehicle, breaks=tuple(breaks), **traits)

    slow = (TypeTimes("slow", 14, 2),)
    return replace(
        problem,
        orders=tuple(replace(order, **some(random, 0.5, by_type=slow)) for order in problem.orders),
        vehicles=tuple(map(changed, problem.vehicles)),
        profiles={"rough": PlaneTravel(Rounding.DIMACS)},
        **some(random, 0.5, leg_costs={"rough": PlaneTravel()}, sums_priorities=True),
    )


def order_cells(random):
    cells = {
        "x": random.randint(-30, 30),
        "y": random.randint(-30, 30),
        "demand": random.randint(0, 14),
        "kind": random.choice(list(Kind)),
    }
    optional = {
        "ready": random.randint(0, 200),
        "due": random.randint(100, 400),
        "service": random.randint(0, 15),
        "priority": random.randint(0, 2),
        "skills": "ice",
        "vehicle": random.choice("ABC"),
    }
    rules = some(random, 0.15, setup=5, prize=random.randint(5, 150))
    if random.random() < 0.35:
        cells["kind"], opens = Kind.DELIVERY, random.randint(0, 150)
        rules |= {"from_x": random.randint(-30, 30), "from_y": random.randint(-30, 30)}
        rules |= some(random, 0.4, from_service=6, from_window=f"{opens}-{opens + 50}")
    elif cells["kind"] == Kind.DELIVERY:
        rules |= some(random, 0.25, release=random.randint(0, 150), collect=random.randint(1, 12))
    if random.random() < 0.2:
        opens = random.randint(0, 200)
        del optional["ready"], optional["due"]
        rules["window"] = f"{opens}-{opens + 20}; {opens + 60}-{opens + 140}"
    return cells | some(random, 0.3, **optional) | rules


def office_request(random):
    name = random.choice("abcdefghijklmn")
    if random.random() < 0.25:
        return Request.cancel(name)
    return Request.of("add", id=name, **order_cells(random))


def road_request(random, day):
    """Often late, and as often about the wrong order or vehicle, or with an impossible time."""
    name, van = random.choice(list(day.orders)), random.choice(list(day.progress))
    ago = random.choice([None, None, None, 0, 2, 9, 30, 70, -20])
    time = None if ago is None else max(0.0, day.now - ago)
    named = random.choice([None, None, None, van])
    place = {"x": random.randint(-30, 30), "y": random.randint(-30, 30)}
    changes = dict(random.sample(list(order_cells(random).items()), 2))
    retry = random.choice([None, day.now + random.randint(0, 99)])
    limit, scale = random.choice([("max_stops", 1), ("max_distance", 30), ("max_duration", 30)])
    part = random.choice([None, "pickup", "delivery"]) if day.orders[name].is_shipment else None
    weights, requests = zip(
        (7, Request.of("done", id=name, vehicle=named, time=time, part=part)),
        (3, Request.of("fail", id=name, vehicle=named, time=time, ready=retry, part=part)),
        (3, Request.of("delay", vehicle=van, minutes=random.randint(-60, 90))),
        (2, Request.of("position", vehicle=van, time=time, **place)),
        (1, Request.of("breakdown", vehicle=van, time=time)),
        (2, Request.of("vehicle", id=van, time=time)),
        (
            1,
            Request.of("vehicle", id=random.choice("AD"), capacity=random.randint(4, 25), x=0, y=0),
        ),
        (1, Request.of("vehicle", id=van, **{limit: random.randint(1, 9) * scale})),
        (2, Request.of("next", id=name, vehicle=named)),
        (2, Request.of("update", id=name, **changes)),
        (2, Request.of("add", id=name)),
        (1, Request.of("hold", id=name)),
        (3, UNDO),
        strict=True,
    )
    return random.choices(requests, weights)[0]


def tap(random, day, van):
    """What a driver's page offers: any of the vehicle's own stops, and a way back."""
    routes = (route for route in day_plan(day).routes if route.vehicle == van)
    stops = [stop for route in routes for stop in route.stops if not stop.reported]
    choices = [
        Request.of("delay", minutes=random.randint(1, 40)),
        Request.of("position", x=random.randint(-30, 30), y=random.randint(-30, 30)),
        Request.of("breakdown"),
        *[UNDO] * 6,
    ]
    for stop in random.choices(stops, k=2) + stops[:1] if stops else ():
        choices += [Request.of(action, id=stop.id, part=stop.part) for action in ("done", "fail")]
    return Request({**random.choice(choices).cells, "vehicle": van}, driver_source(van))


def history(day):
    """What the day says has happened, and what it has been asked for."""
    logs = {
        name: [(entry.kind, entry.call, round(entry.finish, 6)) for entry in progress.log]
        for name, progress in day.progress.items()
    }
    reports = {name: progress.reports for name, progress in day.progress.items()}
    orders = {name: (record.order, record.carrier) for name, record in day.orders.items()}
    return logs, reports, orders, day.fleet


def is_implied(day, order_id, part):
    """A report from a shipment's receiver shows that the pickup was made."""
    calls = (report.call for progress in day.progress.values() for report in progress.reports)
    return part == "pickup" and (order_id, False) in calls


def timetable(day, vehicles):
    """The times of the stops, and of the breaks before the last of them."""
    routes = [route for route in day_plan(day).routes if route.vehicle in vehicles]
    last = {route.vehicle: stop.start for route in routes for stop in route.stops}
    times = {}
    for route in routes:
        for stop in route.stops:
            times |= {
                (stop.id, stop.part, key): getattr(stop, key)
                for key in ("set_off", "arrive", "start", "finish")
            }
        rests = [rest for rest in route.breaks if rest.start < last[route.vehicle]]
        times |= {(route.vehicle, route.trip, index): r.start for index, r in enumerate(rests)}
    return times


class Days(RuleBasedStateMachine):
    def __init__(self, replan_options, scratch):
        super().__init__()
        self.replan_options = replace(replan_options, polish=None, rescue=Budget(generations=1))
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        self.journal = Journal(self.folder)
        self.kept_routes, self.shown = KeptRoutes(), ()
        self.known, self.served, self.committed = set("abcde"), {}, {}
        self.rested = {}
        self.upset = False
        """Something happened that may rightly make a stop late."""

    @initialize(
        rules=st.builds(
            DaySettings,
            steadiness=st.sampled_from([0, 5]),
            idle=st.sampled_from(["auto", "wait", "home"]),
            trips=st.sampled_from(["one", "many"]),
            progress=st.sampled_from(["assumed", "assumed", "reported"]),
            hour_cost=st.sampled_from([0, 0, 2]),
            balance=st.sampled_from([0, 0, 0.5]),
            margin=st.sampled_from([0, 0, 10]),
            late=st.sampled_from([0, 0, 20]),
        ),
        seed=st.none() | SEEDS | SEEDS,
        calm=st.sampled_from([False, False, False, True]),
    )
    def open(self, rules, calm, seed=None):
        scenario = make_scenario(random_problem(seed))
        self.journal.begin(DayHeader(scenario, "", "2026-03-02"))
        self.day, self.calm = Day(scenario.opening, rules, 0.0), calm
        self.anchored = replan(self.day, self.day.copy(), self.replan_options)
        self.journal.save(self.day)

    def adopt(self, day):
        self.journal.save(day)
        self.day = day

    def send(self, requests):
        options = replace(self.replan_options, starts=self.anchored.starts(self.day))
        outcome = apply_requests(self.day, requests, options)
        assert not outcome.error
        for request, answer in zip(requests, outcome.answers, strict=True):
            assert "internal error" not in answer.text
            if answer.accepted and request.action == "add":
                self.known.add(request.cells["id"])
        for name in self.known - outcome.day.orders.keys():
            assert any(f"took back: added order {name}" in told.text for told in outcome.answers)
            self.known.remove(name)
        self.anchored = outcome.search or self.anchored
        self.adopt(outcome.day)
        return outcome.answers

    def upset_the_past(self):
        """Reports may rewrite the past, so it is compared anew after them."""
        self.upset, self.served, self.committed, self.rested = True, {}, {}, {}

    @rule(seed=SEEDS)
    def office(self, seed):
        random = Random(seed)
        answers = self.send([office_request(random) for _ in range(random.randint(1, 3))])
        if any("first pickup" in told.text or "are collected" in told.text for told in answers):
            self.upset_the_past()

    @precondition(lambda self: not self.calm)
    @rule(seed=SEEDS)
    def road(self, seed):
        random = Random(seed)
        self.tick(random.choice([0, 1, 4, 13, 30]))
        self.upset_the_past()
        request, before = road_request(random, self.day), self.day
        then = random.choice(["nothing", "nothing", "repeat", "undo"])
        (answer,) = self.send([request])
        if request is UNDO:
            return
        time = float(request.cells.get("time", before.now))
        if request.action in ("done", "fail", "position", "breakdown") and time > before.now:
            assert not answer.accepted
        if not answer.accepted or self.day.undo == before.undo:
            assert history(self.day) == history(before)
            return
        self.check_that_breaks_stay_taken(before, time)
        if request.action == "done" and "time" in request.cells:
            vehicle, stop = self.stops()[request.order_id, "served the pickup" in answer.text]
            assert (stop.finish, stop.state, stop.reported) == (time, "served", True)
            assert vehicle == request.cells.get("vehicle", vehicle)
        # With no part, a second `done` is about a shipment's second stop.
        goes_on = "served the pickup" in answer.text and not {"part", "time"} & request.cells.keys()
        if then == "repeat" and request.action not in ("delay", "hold") and not goes_on:
            once = history(self.day)
            self.send([request])
            assert history(self.day) == once
        elif then == "undo":
            assert self.send([UNDO])[0].text.startswith("took back")
            assert history(self.day) == history(before)

    @precondition(lambda self: not self.calm)
    @rule(seed=SEEDS)
    def file_of_reports(self, seed):
        random = Random(seed)
        self.upset_the_past()
        self.send([road_request(random, self.day) for _ in range(3)])

    @precondition(lambda self: not self.calm)
    @rule(seed=SEEDS)
    def taps(self, seed):
        random = Random(seed)
        van = random.choice(list(self.day.progress))
        for _ in range(random.randint(1, 4)):
            self.tick(random.choice([0, 1, 4, 13, 30]))
            self.upset_the_past()
            request = tap(random, self.day, van)
            if routine := apply_routine(self.day, [request]):
                assert "internal error" not in routine.answers[0].text
                self.adopt(routine.day)
            else:
                self.send([request])

    def check_that_breaks_stay_taken(self, before, time):
        """Those that were over by the time that a report is about, at the least."""
        for name, progress in before.progress.items():
            over = [rest for rest in progress.breaks if rest.finish <= min(time, before.now)]
            now = self.day.progress[name]
            if now.ahead and progress.reports == now.reports[: len(progress.reports)]:
                assert len(now.breaks) >= len(over)

    def stops(self):
        routes = day_plan(self.day).routes
        return {
            (stop.id, stop.part == "pickup"): (route.vehicle, stop)
            for route in routes
            for stop in route.stops
        }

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
        assert (self.day.orders, self.day.progress) == (before.orders, before.progress)
        assert self.day.undo == before.undo

    @invariant()
    def each_order_is_in_exactly_one_place(self):
        plan = day_plan(self.day)
        names = [stop.id for route in plan.routes for stop in route.stops if stop.part != "pickup"]
        names += [*(entry.id for entry in plan.unplanned), *plan.cancelled]
        assert Counter(names) == Counter(self.known)
        assert order_views(self.day, plan).keys() == self.known
        assert len(vehicle_views(self.day, plan.routes)) == len(self.day.fleet)

    @invariant()
    def what_is_kept_between_snapshots_is_what_would_be_built(self):
        plan = day_plan(self.day, routes_of=self.kept_routes.of)
        assert plan == day_plan(self.day)
        views = order_views(self.day, plan, *self.shown)
        assert views == order_views(self.day, plan)
        self.shown = self.day.copy(), views

    @invariant()
    def the_past_never_changes(self):
        stops = self.stops()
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
    def only_reports_are_facts(self):
        day, stops = self.day, self.stops()
        told = {
            report.call: (name, report.time)
            for name, progress in day.progress.items()
            for report in progress.reports
            if report.kind == "done"
        }
        assert {name: (van, s.finish) for name, (van, s) in stops.items() if s.reported} == told
        for _, stop in stops.values():
            assert stop.state != "served" or stop.finish <= day.now
            is_told = stop.reported or is_implied(day, stop.id, stop.part)
            assert stop.state != "served" or is_told or day.settings.progress == "assumed"
            assert stop.state == "served" or stop.finish >= day.now - 1e-9

    @invariant()
    def every_estimate_can_be_driven(self):
        day = self.day
        for name, progress in day.progress.items():
            hurried = any(told.delay < 0 or told.kind == "breakdown" for told in progress.reports)
            for earlier, entry in pairwise(progress.log):
                assert entry.set_off >= earlier.finish - 1e-9
                assert (
                    entry.origin == earlier.goal or not progress.has_left or entry.kind == "depart"
                )
                is_told = entry.reported or is_implied(day, entry.order, entry.part)
                if entry.kind == "stop" and not is_told and not hurried:
                    order = day.order_at(name, entry.order, entry.part)
                    assert entry.driving >= day.driving_time(name, entry.origin, order.place) - 1e-6
                    assert entry.finish - order.service >= entry.start - 1e-9 >= order.ready - 2e-9
            place, free = day.vehicle_from_now(name).first_place, max(day.now, day.free(name))
            for route in progress.planned:
                for stop in route.stops:
                    goal = day.orders[stop.id].order.at(stop.part).place
                    assert stop.set_off >= free - 1e-9
                    driving = day.driving_time(name, place or goal, goal)
                    arrive = arrival_with_rests(stop.set_off, driving, route.breaks)
                    assert stop.arrive == approx(arrive, abs=1e-6)
                    place, free = goal, stop.finish
                place, free = day.vehicle(name).reload_place, route.end

    @invariant()
    def no_break_is_lost_or_taken_twice(self):
        day, routes = self.day, day_plan(self.day).routes
        for name, progress in day.progress.items():
            vehicle, own = day.vehicle(name), [route for route in routes if route.vehicle == name]
            begun = [rest for rest in progress.breaks if rest.start < day.now]
            assert begun[: len(self.rested.get(name, []))] == self.rested.get(name, [])
            self.rested[name] = begun
            rests = [rest for route in own for rest in route.breaks]
            assert max(len(rests), len(progress.breaks)) <= len(vehicle.breaks)
            assert all(one.finish <= other.start + 1e-6 for one, other in pairwise(rests))
            if own and progress.ahead:
                began, ends = progress.began or own[0].leaves, own[-1].end
                owed = [one for one in vehicle.breaks if began + 1e-5 < one.due < ends - 1e-5]
                assert len(rests) >= len(owed)
            for stop in (stop for route in own for stop in route.stops if stop.state == "planned"):
                assert not any(
                    stop.start + 1e-6 < rest.start < stop.finish - 1e-6 for rest in rests
                )
            if not self.upset and day.settings.progress == "assumed":
                assert (break_lateness(vehicle, own), over_limits(vehicle, own)) == (0, {})

    @invariant()
    def an_undisturbed_day_keeps_the_times_of_its_plan(self):
        day = self.day.copy()
        if day.settings.progress == "reported" or self.upset:
            return
        busy = {name for name, progress in day.progress.items() if progress.ahead}
        planned = timetable(day, busy)
        while day.holders():
            advance(day, day.now + 37)
        assert timetable(day, busy) == approx(planned, abs=100 * TOLERANCE)

    @invariant()
    def goods_are_delivered_by_the_trip_that_loaded_them(self):
        day, holders = self.day, self.day.holders()
        for name, progress in day.progress.items():
            goods = progress.goods
            for order_id in progress.ahead[0] if progress.underway and progress.ahead else ():
                assert not day.orders[order_id].as_loaded.is_loaded_first or order_id in goods
            for order_id, record in day.orders.items():
                if record.carrier == name and record.status != "taken":
                    assert order_id in goods and holders.get(order_id, name) == name
                    if record.status == "open" and not progress.broken:
                        assert order_id in progress.ahead[0]

    @invariant()
    def a_shipment_is_collected_once_and_then_stays_with_that_vehicle(self):
        routes = day_plan(self.day).routes
        for name, record in self.day.orders.items():
            stops = [(r.vehicle, s) for r in routes for s in r.stops if s.id == name]
            if not record.is_shipment:
                assert [stop.part for _, stop in stops] in ([], [None])
                continue
            assert [stop.part for _, stop in stops] == ["pickup", "delivery"][: len(stops)]
            assert len({vehicle for vehicle, _ in stops}) <= 1
            if not stops or stops[0][1].state == "planned":
                assert (record.carrier, len(stops)) in ((None, 0), (None, 2))
            elif record.carrier is None:  # Its trip has ended.
                assert (record.status, len(stops)) in (("failed", 1), ("cancelled", 1))
            else:
                assert record.carrier == stops[0][0]

    @invariant()
    def each_load_follows_from_the_one_before(self):
        day = self.day
        for route in day_plan(day).routes:
            for last, stop in pairwise(route.stops):
                order = day.orders[stop.id].order.at(stop.part)
                change = sum(order.collect) + order.demand[0] * (
                    1 if order.kind == "pickup" else -1
                )
                if not self.upset or (order.part and stop.state != "planned"):
                    assert stop.load[0] == approx(last.load[0] + change)

    @invariant()
    def the_day_passes_the_checker(self):
        """Reports can break any rule, but what is still planned keeps to all that is left."""
        rest, holders = remaining_problem(self.day, {}), self.day.holders()
        rest = replace(rest, orders=tuple(order for order in rest.orders if order.id in holders))
        assert check_assignment(rest, self.day.assignment).violations == ()
        if not self.upset and self.day.settings.progress == "assumed":
            plan = day_plan(self.day)
            verdict = check_stated_plan(day_problem(self.day), plan)
            assert (verdict.violations, verdict.distance) == ((), approx(plan.distance))

    def teardown(self):
        if hasattr(self, "day") and self.day.settings.progress == "assumed":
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
            max_examples=int(os.environ.get("ROUTEDESK_RANDOM_DAYS", 60)),
            stateful_step_count=30,
            suppress_health_check=list(HealthCheck),
        ),
    )
