"""Shows a day to the world: as the latest snapshot, and as plan.json."""

import time
from dataclasses import replace
from pathlib import Path

from engine.dispatch.service.clock import Clock
from engine.dispatch.service.session import Desk
from engine.dispatch.snapshot.build import count_orders, order_views, vehicle_views
from engine.dispatch.snapshot.types import Activity, ClockView, Snapshot
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import whole_plan, whole_problem
from engine.formats.plans.plan_json import write_plan
from engine.model.plan import Effort, Plan

PLAN_FILE = "plan.json"
_SECONDS_BETWEEN_WRITES = 0.5


class Publisher:
    def __init__(self, desk: Desk, clock: Clock, inbox: Path, folder: Path) -> None:
        self._desk, self._clock = desk, clock
        self._shown: Day | None = None
        self._written: Plan | None = None
        self._next_write = 0.0
        self.snapshot = Snapshot(
            whole_problem(desk.day), Plan(desk.day.frame.name), inbox=inbox, folder=folder
        )

    def publish(self, activity: Activity, *, warming: bool) -> None:
        """Keeps the same snapshot where nothing has changed, so that a screen can rest."""
        desk, old = self._desk, self.snapshot
        day, searcher, logbook, clock = desk.day, desk.searcher, desk.logbook, self._clock
        new = self._with_plan(old, day) if desk.planned and day is not self._shown else old
        progress, settings = searcher.progress(day), searcher.settings
        effort = Effort(
            progress.seconds, progress.generation, progress.steps, settings.threads, settings.seed
        )
        start = desk.scenario.start
        new = replace(
            new,
            plan=replace(new.plan, now=day.now, search=effort),
            now=day.now,
            clock=ClockView(
                start, max(start, day.end), clock.pace, clock.held, clock.live, warming
            ),
            activity=activity,
            progress=progress,
            steps_per_second=searcher.steps_per_second,
            history=tuple(searcher.history),
            change=desk.change,
            events=tuple(logbook.events),
            files=(*logbook.files, *logbook.waiting),
            alerts=tuple(logbook.alerts.values()),
            search_settings=settings,
            day_settings=desk.day_settings,
        )
        if new != old:
            self.snapshot = new

    def write_plan_file(self, *, at_once: bool) -> None:
        plan, began = self.snapshot.plan, time.monotonic()
        if self._shown is None or plan == self._written:
            return
        if not at_once and began < self._next_write:
            return
        path = self.snapshot.folder / PLAN_FILE
        try:
            write_plan(path, plan)
        except OSError as error:
            self._desk.alert(PLAN_FILE, f"{path} cannot be written: {error.strerror}")
        else:
            self._written = plan
            self._desk.alert(PLAN_FILE, "")
        # A huge plan is written less often, so that it takes a tenth of the time at most.
        self._next_write = began + max(_SECONDS_BETWEEN_WRITES, 10 * (time.monotonic() - began))

    def _with_plan(self, old: Snapshot, day: Day) -> Snapshot:
        shown, self._shown = self._shown, day
        plan = whole_plan(day, search_failed=bool(self._desk.searcher.error))
        new = replace(old, plan=plan, vehicles=vehicle_views(day, plan.routes))
        same_orders = shown is not None and (shown.entries, shown.frame) == (day.entries, day.frame)
        if same_orders and (plan.routes, plan.unplanned) == (old.plan.routes, old.plan.unplanned):
            return new
        orders = order_views(day, plan)
        return replace(
            new,
            problem=old.problem if same_orders else whole_problem(day),
            orders=orders,
            counts=count_orders(orders),
            revision=old.revision + 1,
        )
