"""Changes a day: on a draft, then in the journal, and only then for all to see."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from engine.dispatch.inbox.request_file import RequestFile
from engine.dispatch.planning.apply import describe_change, handle, pushed_out, try_replan
from engine.dispatch.planning.background_search import Searcher
from engine.dispatch.planning.replan import Means
from engine.dispatch.requests.types import Answer, Receipt, Request
from engine.dispatch.scenario import Cue, Scenario
from engine.dispatch.snapshot.event_log import Logbook
from engine.dispatch.snapshot.types import Fate, InboxFile, Level, Mark
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import advance
from engine.dispatch.state.settings import DaySettings
from engine.dispatch.storage.journal import Journal
from engine.genetic.settings import SearchSettings
from engine.travel.measured import NewLegs

_REPORT_LINES_SHOWN = 20

Receipts = Mapping[str, Receipt]


class Desk:
    """Belongs to one thread. After a JournalError from any method, the day is as it was."""

    def __init__(
        self, day: Day, scenario: Scenario, journal: Journal, searcher: Searcher, *, planned: bool
    ) -> None:
        self.planned = planned
        """The day has a plan to show: one from the journal, or the first of this run."""
        self.searching = False
        """The search has been started, which waits for the kernels."""
        self._next_settings: DaySettings | None = None
        self.day, self.scenario, self.journal, self.searcher = day, scenario, journal, searcher
        self.logbook = Logbook()
        self.change = ""

    @property
    def next_cue(self) -> Cue | None:
        cues = self.scenario.cues
        return cues[self.day.played] if self.day.played < len(cues) else None

    def log(self, text: str, level: Level = Level.INFO) -> None:
        self.logbook.add(self.day.now, text, level)

    def alert(self, topic: str, text: str) -> None:
        self.logbook.alert(self.day.now, topic, text)

    @property
    def day_settings(self) -> DaySettings:
        return self._next_settings or self.day.settings

    def configure_day(self, settings: DaySettings) -> None:
        self._next_settings = settings
        if self.searching:
            self.replan(Mark.SETTINGS)

    def configure_search(self, settings: SearchSettings) -> None:
        self.searcher.settings = settings
        if self.searching:
            self.replan(Mark.SETTINGS)

    def pause_search(self, paused: bool) -> None:
        self.searcher.paused = paused
        if paused:
            self.searcher.stop()
        elif self.searching and self.searcher.error:
            self.replan()
        else:
            self.searcher.follow(None)

    def add_legs(self, legs: NewLegs, warnings: Sequence[str]) -> None:
        self.replan(legs=legs)
        for text in warnings:
            self.log(text, Level.WARNING)

    def replan(self, mark: Mark | None = None, legs: NewLegs | None = None) -> None:
        """Starts the search anew from the day as it stands."""
        before, draft = self.day, self.day.copy()
        means = self.searcher.hand_over(before)
        if self.day_settings != draft.settings:
            draft.configure(self.day_settings)
        if legs is not None:
            draft.add_legs(legs)
        draft, attempt, error = try_replan(draft, before, means)
        try:
            self._adopt(draft, legs=legs)
        finally:
            self.searcher.follow(attempt if self.day is draft else None, error)
        self.planned = self.searching = True
        for warning in pushed_out(draft, before):
            self.log(warning, Level.WARNING)
        self.searcher.sample(draft, mark)

    def retry_journal(self) -> None:
        """Lifts the alert once the disk takes a write again, even if the day has none to make."""
        if "the journal" in self.logbook.alerts:
            self._adopt(self.day.copy())

    def take_better_plan(self) -> None:
        if better := self.searcher.offer(self.day):
            change = describe_change(better, self.day)
            self._adopt(better)
            if better.begun:
                self.change = change
        elif self.searcher.needs_renewal:
            self.replan()

    def advance(self, time: float) -> None:
        """Moves the day on to `time`, but no further than the scenario's next cue."""
        draft, cue = self.day.copy(), self.next_cue
        if cue is not None and cue.time <= time:
            advance(draft, cue.time)
            draft.played += 1
            self._handle(draft, cue.requests)
        elif time > draft.now:
            advance(draft, time)
            self._adopt(draft)

    def apply(self, requests: Sequence[Request]) -> list[Answer]:
        return self._handle(self.day, requests)

    def preview(self, request: Request) -> Answer:
        return handle(self.day, [request], Means(self.searcher.settings)).answers[0]

    def apply_files(self, files: Mapping[str, RequestFile]) -> Receipts:
        """Files by their claims. One that the journal knows gets its old receipt again."""
        receipts = {claim: told for claim in files if (told := self.journal.receipt(claim))}
        fresh = {claim: file for claim, file in files.items() if claim not in receipts}

        def write_receipts(answers: Sequence[Answer]) -> Receipts:
            remaining = iter(answers)
            receipts.update({claim: file.receipt(remaining) for claim, file in fresh.items()})
            return {claim: receipts[claim] for claim in fresh}

        if fresh:
            requests = [request for file in fresh.values() for request in file.requests]
            self._handle(self.day, requests, write_receipts)
        for claim, file in fresh.items():
            self._log_file(file, receipts[claim])
        return receipts

    def _handle(
        self,
        before: Day,
        requests: Sequence[Request],
        write_receipts: Callable[[Sequence[Answer]], Receipts] = lambda answers: {},
    ) -> list[Answer]:
        outcome = handle(before, requests, self.searcher.hand_over(before))
        answered = list(zip(requests, outcome.answers, strict=True))
        try:
            self._adopt(outcome.day, answered, write_receipts(outcome.answers))
        finally:
            recorded = self.day is outcome.day
            self.searcher.follow(outcome.attempt if recorded else None, outcome.error)
        for request, answer in answered:
            self.log_answer(self.day.now, answer, request.source)
        for warning in outcome.warnings:
            self.log(warning, Level.WARNING)
        if outcome.attempt is not None:
            self.change = describe_change(outcome.day, before) or self.change
            self.searcher.sample(self.day, Mark.REPLAN)
        return outcome.answers

    def log_answer(self, time: float, answer: Answer, source: str = "") -> None:
        if not answer.accepted:
            answer = replace(answer, text=f"refused{source and f' ({source})'}: {answer.text}")
        self.logbook.add(time, answer.text, Level.WARNING if answer.troubling else Level.INFO)

    def _adopt(
        self,
        draft: Day,
        answered: Sequence[tuple[Request, Answer]] = (),
        receipts: Receipts | None = None,
        legs: NewLegs | None = None,
    ) -> None:
        self.journal.save(draft, answered, receipts, legs)
        self.day = draft
        self.alert("the journal", "")

    def _log_file(self, file: RequestFile, receipt: Receipt) -> None:
        for text in file.warnings:
            self.log(text, Level.WARNING)
        for row in file.rows:
            if row.fault:
                self.log_answer(self.day.now, Answer(False, row.fault), row.request.source)
        self.log(f"{file.name}: {receipt.summary}", Level.WARNING if receipt.failed else Level.INFO)
        lines = (*receipt.refused, *receipt.others)[:_REPORT_LINES_SHOWN]
        fate = Fate.FAILED if receipt.failed else Fate.DONE
        self.logbook.files.append(InboxFile(file.name, fate, self.day.now, receipt.summary, lines))
