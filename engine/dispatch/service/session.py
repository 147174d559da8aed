"""Changes a day: on a draft, then in the journal, and only then for all to see."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from time import monotonic

from engine.dispatch.inbox.arrivals import TABLES
from engine.dispatch.inbox.repeats import RepeatedFiles
from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.inbox.watcher import InboxState
from engine.dispatch.planning.apply import Outcome, apply_requests, apply_routine
from engine.dispatch.planning.background_search import BackgroundSearch
from engine.dispatch.planning.preview import apply_as_previewed, preview_options, with_side_effects
from engine.dispatch.planning.replan import try_replan
from engine.dispatch.planning.triggers import needs_replan, next_release
from engine.dispatch.requests.answers import changed_vehicles, describe_change, side_effects
from engine.dispatch.requests.given_answers import GivenAnswers
from engine.dispatch.requests.types import Answer, FileReport, Request
from engine.dispatch.scenario import Scenario, ScheduledRequests
from engine.dispatch.service.told_routes import ToldRoutes
from engine.dispatch.snapshot.cost_history import CostHistory
from engine.dispatch.snapshot.day_cost import DayCost
from engine.dispatch.snapshot.event_log import EventLog, Topic
from engine.dispatch.snapshot.types import Activity, ChartMarker, FileStatus, InboxFile, Level
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import advance, restart_silent
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.day_folder import SHEETS_FILE
from engine.dispatch.storage.journal import Journal
from engine.genetic.progress import Progress
from engine.genetic.settings import SearchSettings
from engine.routing.objective import with_own_objective
from engine.travel.measured import NewLegs

_REPORT_LINES_SHOWN = 20
_WAITING_FILES_SHOWN = 100
_STRAY_FILES_NAMED = 10
_SECONDS_BETWEEN_ROUTINE_REPLANS = 3.0
_SEARCH_PER_REPLAN = 20
"""Routine reports are planned for so seldom that the search runs this many times as long."""


class DaySession:
    """Belongs to one thread. After a JournalError from any method, the day is as it was."""

    def __init__(
        self, day: Day, scenario: Scenario, journal: Journal, search: SearchSettings, planned: bool
    ) -> None:
        self.day, self.day_settings = day, day.settings
        self.scenario, self.journal = scenario, journal
        self.planned = planned
        """The day has a plan to show: one from the journal, or the first of this run."""
        self.searching = False
        """The search has been started, which waits for the kernels."""
        self.search = BackgroundSearch(with_own_objective(search, scenario.problem))
        self.event_log, self.history = EventLog(), CostHistory()
        self._cost = DayCost()
        self.change = ""
        self.told = ToldRoutes(journal.path.parent / SHEETS_FILE)
        self.repeats = RepeatedFiles()
        self._given_answers, self._last_planned = GivenAnswers(), day
        self._inbox, self._strays_told = InboxState(), 0
        self._previewed: Outcome | None = None
        self._owes_replan, self._next_routine_replan = False, 0.0

    def apply(self, requests: Sequence[Request], preview: bool = False) -> Outcome:
        """A re-planned draft with the requests. Unless it is a preview, `record` must follow."""
        if preview:
            options = preview_options(self.search.settings)
            self._previewed = apply_requests(self.day, requests, options)
            return with_side_effects(self._previewed)
        previewed, self._previewed = self._previewed, None
        return apply_as_previewed(self.day, requests, self.search.pause(self.day), previewed)

    def answer(self, requests: Sequence[Request]) -> list[Answer]:
        """Applies and records them together, but for those whose key has come before."""
        names = [request.key or number for number, request in enumerate(requests)]
        new: dict[str | int, Request] = {}
        answers: dict[str | int, Answer] = {}
        for name, request in zip(names, requests, strict=True):
            if request.key and (first := self.journal.answer_to(request.key)):
                answers[name] = first
            else:
                new.setdefault(name, request)
        if new:
            routine = apply_routine(self.day, batch := list(new.values()))
            self.record(outcome := routine or self.apply(batch))
            if routine and any(answer.accepted for answer in routine.answers):
                self._owes_replan = True
            answers.update(zip(new, outcome.answers, strict=True))
        return [answers[name] for name in names]

    def record(
        self,
        outcome: Outcome,
        reports: Mapping[str, FileReport] | None = None,
        legs: NewLegs | None = None,
        marker: ChartMarker | None = ChartMarker.REPLAN,
    ) -> None:
        """Writes the draft to the journal. Then it is the day, and the search goes on from it."""
        draft, answered = outcome.day, list(zip(outcome.requests, outcome.answers, strict=True))
        try:
            self.journal.save(draft, answered, reports, legs)
            self._adopt(draft)
        finally:
            self.search.resume(outcome.search if self.day is draft else None, outcome.error)
        for request, answer in answered:
            self.event_log.add_answer(draft.now, answer, request.source)
        self._log_outdated_answers(skip={request.order_id for request in outcome.requests})
        for request, answer in answered:
            self._given_answers.note(request.order_id, answer)
        for warning in side_effects(draft, outcome.before):
            self.log(warning, Level.WARNING)
        if outcome.search is not None:
            self._last_planned, self._owes_replan = draft, False
            self._note_change(outcome.before)
            self._sample(marker)

    def replan(self, marker: ChartMarker | None = None, legs: NewLegs | None = None) -> None:
        """Starts the search anew from the day as it stands."""
        draft, began = self.day.copy(), monotonic()
        options = replace(self.search.pause(self.day), cure_lateness=True)
        if self.day_settings != draft.settings:
            restart_silent(draft, self.day_settings)
            draft.configure(self.day_settings)
        if not draft.issued and self._sheets_are_out():
            draft.issued = True
            draft.keep_baseline(draft.now, by_sheets=True)
        if legs is not None:
            draft.add_legs(legs)
        draft, search, error = try_replan(draft, self.day, options)
        self.record(Outcome(draft, self.day, search, error), legs=legs, marker=marker)
        self.planned = self.searching = True
        rest = max(_SECONDS_BETWEEN_ROUTINE_REPLANS, _SEARCH_PER_REPLAN * (monotonic() - began))
        self._owes_replan, self._next_routine_replan = False, monotonic() + rest

    def take_better_plan(self, *, hurried: bool = False) -> None:
        before = self.day
        if not before.issued and self._sheets_are_out():
            self.replan()
        elif better := self.search.offer(before, hurried=hurried):
            self.save(better)
            self._note_change(before)
            self._log_outdated_answers()
        elif self.search.needs_renewal and not self._owes_replan:
            self.replan()
        if self._owes_replan and monotonic() >= self._next_routine_replan:
            self.replan()
        self._sample()

    def advance(self, time: float) -> None:
        """Moves the day on to `time`, but no further than the scenario's next event."""
        draft, event, release = self.day.copy(), self.next_event, next_release(self.day)
        time = min(time, release)
        if event is not None and event.time <= time:
            advance(draft, event.time)
            draft.events_applied += 1
            self.record(apply_requests(draft, event.requests, self.search.pause(draft)))
        elif time > draft.now:
            advance(draft, time)
            self.save(draft)
        else:
            return
        if self.day.now >= release or needs_replan(self.day, self._last_planned):
            self.replan()

    @property
    def next_event(self) -> ScheduledRequests | None:
        events, applied = self.scenario.events, self.day.events_applied
        return events[applied] if applied < len(events) else None

    @property
    def progress(self) -> Progress:
        return self._cost.priced(self.search.progress(self.day), self.day, self.search.settings)

    @property
    def activity(self) -> Activity:
        return Activity(self.search.state)

    def configure_day(self, settings: DaySettings) -> None:
        self.day_settings = settings
        if self.searching:
            self.replan(ChartMarker.SETTINGS)

    def configure_search(self, settings: SearchSettings) -> None:
        self.search.settings = with_own_objective(settings, self.scenario.problem)
        if self.searching:
            self.replan(ChartMarker.SETTINGS)

    def pause_search(self, paused: bool) -> None:
        self.search.paused = paused
        if paused:
            self.search.stop()
        elif self.searching and self.search.error:
            self.replan()
        else:
            self.search.resume(None)

    def add_legs(self, legs: NewLegs, warnings: Sequence[str]) -> None:
        self.replan(legs=legs)
        for text in warnings:
            self.log(text, Level.WARNING)

    def tend_journal(self) -> None:
        """Notices its loss, and lifts its alert, even if the day has no write to make."""
        self.journal.database.check()
        if Topic.JOURNAL in self.event_log.alerts:
            self.save(self.day.copy())
        self.journal.database.checkpoint()

    def log(self, text: str, level: Level = Level.INFO) -> None:
        self.event_log.add(self.day.now, text, level)

    def alert(self, topic: Topic, text: str) -> None:
        self.event_log.alert(self.day.now, topic, text)

    def log_file(self, file: RequestFile, report: FileReport) -> None:
        now, log = self.day.now, self.event_log
        for text in file.warnings:
            self.log(text, Level.WARNING)
        for row in file.rows:
            if row.fault:
                log.add_answer(now, Answer(False, row.fault), row.request.source)
        level = Level.WARNING if report.failed or file.doubt else Level.INFO
        self.log(f"{file.name}: {report.summary}", level)
        lines = (*report.refused, *report.others)[:_REPORT_LINES_SHOWN]
        status = FileStatus.FAILED if report.failed else FileStatus.DONE
        for_columns = bool(file.remedy) and len(report.refused) == len(file.rows)
        log.files.append(InboxFile(file.name, status, now, report.summary, lines, for_columns))

    def show_inbox(self, state: InboxState) -> None:
        if state == self._inbox:
            return
        self.alert(Topic.INBOX, state.fault)
        self.event_log.waiting = tuple(
            InboxFile(name, FileStatus.WAITING, self.day.now)
            for name in state.waiting[:_WAITING_FILES_SHOWN]
        )
        self._log_stray_files(state.ignored, self._inbox.ignored)
        self._inbox = state

    def _log_stray_files(self, names: Sequence[str], before: Sequence[str]) -> None:
        if len(names) <= _STRAY_FILES_NAMED:
            for name in sorted(set(names) - set(before)):
                text = f"{name} is left alone in the inbox: a table ends in {', '.join(TABLES)}"
                self.log(text, Level.WARNING)
        elif len(names) > 2 * self._strays_told:  # So that a long copy cannot fill the log.
            self._strays_told = len(names)
            text = f"{len(names):,} files are left alone in the inbox, such as {names[0]}"
            self.log(f"{text}: a table ends in {', '.join(TABLES)}", Level.WARNING)

    def _sheets_are_out(self) -> bool:
        return (self.journal.path.parent / SHEETS_FILE).exists()

    def _note_change(self, before: Day) -> None:
        changed = changed_vehicles(self.day, before)
        self.told.note_change(before, changed)
        if self.day.begun and changed:
            self.change = describe_change(self.day, before)

    def _log_outdated_answers(self, skip: Container[str] = ()) -> None:
        for line in self._given_answers.outdated(self.day, skip):
            self.log(line, Level.WARNING)

    def save(self, draft: Day) -> None:
        self.journal.save(draft)
        self._adopt(draft)

    def _adopt(self, draft: Day) -> None:
        self.day = draft
        self.alert(Topic.JOURNAL, "")

    def _sample(self, marker: ChartMarker | None = None) -> None:
        searching = self.activity == Activity.SEARCHING
        self.history.sample(self.progress, searching, marker)
