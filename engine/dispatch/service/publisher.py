"""Shows a day to the world: as the latest snapshot, and as plan.json."""

import time
from dataclasses import replace
from pathlib import Path

from engine.dispatch.drivers.contact import Contacts
from engine.dispatch.service.clock import Clock
from engine.dispatch.service.session import DaySession
from engine.dispatch.snapshot.build import count_orders, order_views, vehicle_views
from engine.dispatch.snapshot.event_log import Topic
from engine.dispatch.snapshot.kept_routes import KeptRoutes
from engine.dispatch.snapshot.types import Activity, ClockView, Snapshot
from engine.dispatch.state.day import Day
from engine.dispatch.state.plan import day_plan, day_problem
from engine.dispatch.storage.day_folder import PLAN_FILE
from engine.formats.plans.plan_json import RouteTexts, write_plan
from engine.model.plan import Effort, Plan

_SECONDS_BETWEEN_WRITES = 0.5


class Publisher:
    def __init__(
        self, session: DaySession, clock: Clock, inbox: Path, folder: Path, contacts: Contacts
    ) -> None:
        self._session, self._clock, self._contacts = session, clock, contacts
        self._shown: Day | None = None
        self._written: Plan | None = None
        self._next_write = 0.0
        self._routes = KeptRoutes()
        self._route_texts: RouteTexts = {}
        self.snapshot = Snapshot(
            day_problem(session.day),
            Plan(session.day.base_problem.name),
            inbox=inbox,
            folder=folder,
        )

    def publish(self, activity: Activity, *, warming: bool) -> None:
        """Keeps the same snapshot where nothing has changed, so that a screen can rest."""
        session, old = self._session, self.snapshot
        day, search, event_log, clock = session.day, session.search, session.event_log, self._clock
        new = self._with_plan(old, day) if session.planned and day is not self._shown else old
        progress, settings = session.progress, search.settings
        effort = Effort(
            progress.seconds, progress.generation, progress.steps, settings.threads, settings.seed
        )
        start = session.scenario.start
        new = replace(
            new,
            plan=replace(new.plan, now=day.now, search=effort),
            now=day.now,
            clock=ClockView(
                start,
                max(start, day.end),
                clock.pace,
                clock.held,
                clock.live,
                warming,
                day.calendar.date,
                clock.question,
            ),
            activity=activity,
            progress=progress,
            steps_per_second=session.history.steps_per_second,
            history=tuple(session.history.points),
            change=session.change,
            changed_vehicles=session.told.outdated(day) if session.planned else (),
            phones=self._contacts.phones(new),
            undo=day.undo[-1].text if day.undo else "",
            steady=day.is_steady,
            events=tuple(event_log.events),
            files=(*event_log.files, *event_log.waiting),
            alerts=tuple(event_log.alerts.values()),
            search_settings=settings,
            day_settings=session.day_settings,
        )
        if new != old:
            self.snapshot = new

    def write_plan_file(self, *, at_once: bool) -> None:
        plan, began = self.snapshot.plan, time.monotonic()
        if self._shown is None or plan == self._written:
            return
        if not at_once and began < self._next_write:
            return
        if self._session.journal.database.loss:  # The folder may be another day's by now.
            return
        path = self.snapshot.folder / PLAN_FILE
        try:
            write_plan(path, plan, self._route_texts, self.snapshot.problem)
        except OSError as error:
            self._session.alert(Topic.PLAN_FILE, f"{path} cannot be written: {error.strerror}")
        else:
            self._written = plan
            self._session.alert(Topic.PLAN_FILE, "")
        # A huge plan is written less often, so that it takes a tenth of the time at most.
        self._next_write = began + max(_SECONDS_BETWEEN_WRITES, 10 * (time.monotonic() - began))

    def _with_plan(self, old: Snapshot, day: Day) -> Snapshot:
        shown, self._shown = self._shown, day
        plan = day_plan(
            day, search_failed=bool(self._session.search.error), routes_of=self._routes.of
        )
        new = replace(old, plan=plan, vehicles=vehicle_views(day, plan.routes))
        same_orders = shown is not None and (shown.orders, shown.base_problem) == (
            day.orders,
            day.base_problem,
        )
        same_plan = (plan.routes, plan.unplanned) == (old.plan.routes, old.plan.unplanned)
        if shown and same_orders and same_plan and _put_next(shown) == _put_next(day):
            return new
        orders = order_views(day, plan, shown, old.orders)
        return replace(
            new,
            problem=old.problem if same_orders else day_problem(day),
            orders=orders,
            counts=count_orders(orders),
            revision=old.revision + 1,
        )


def _put_next(day: Day) -> list[str]:
    return [progress.next for progress in day.progress.values() if progress.next]
