"""What the operator is told: events, alerts and what became of files. Nothing here grows."""

from collections import deque
from collections.abc import Callable
from enum import StrEnum
from itertools import count

from engine.dispatch.requests.types import Answer
from engine.dispatch.snapshot.types import Event, InboxFile, Level

KEPT = 300


class Topic(StrEnum):
    """What an alert is about. Each has one alert at a time."""

    CLOCK = "the clock"
    DAY = "the day"
    INBOX = "the inbox"
    JOURNAL = "the journal"
    OSRM = "the OSRM server"
    PLAN_FILE = "plan.json"
    SEARCH = "the search"


class EventLog:
    def __init__(self) -> None:
        self.events: deque[Event] = deque(maxlen=KEPT)
        self.files: deque[InboxFile] = deque(maxlen=KEPT)
        self.waiting: tuple[InboxFile, ...] = ()
        self.alerts: dict[Topic, str] = {}
        self._listener: Callable[[Event], None] = lambda event: None
        self._numbers = count(1)

    def add(self, time: float, text: str, level: Level = Level.INFO) -> None:
        self.events.append(Event(next(self._numbers), time, text, level))
        self._listener(self.events[-1])

    def add_answer(self, time: float, answer: Answer, source: str = "") -> None:
        if answer.accepted:
            self.add(time, answer.text, Level.WARNING if answer.is_warning else Level.INFO)
        else:
            self.add(time, f"refused{source and f' ({source})'}: {answer.text}", Level.WARNING)

    def listen(self, listener: Callable[[Event], None]) -> None:
        for event in self.events:
            listener(event)
        self._listener = listener

    def alert(self, time: float, topic: Topic, text: str) -> None:
        """An empty text lifts the alert."""
        if text == self.alerts.get(topic, ""):
            return
        if text:
            self.alerts[topic] = text
            self.add(time, text, Level.ERROR)
        else:
            del self.alerts[topic]
            if topic != Topic.CLOCK:  # It was waiting, not faulty, and tells how it goes on.
                self.add(time, f"{topic} works again")
