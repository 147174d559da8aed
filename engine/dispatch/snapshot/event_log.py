"""What the operator is told: events, alerts and the fate of files. Nothing here grows."""

from collections import deque
from collections.abc import Callable
from itertools import count

from engine.dispatch.snapshot.types import Event, InboxFile, Level

KEPT = 300


class Logbook:
    def __init__(self) -> None:
        self.events: deque[Event] = deque(maxlen=KEPT)
        self.files: deque[InboxFile] = deque(maxlen=KEPT)
        self.waiting: tuple[InboxFile, ...] = ()
        self.alerts: dict[str, str] = {}
        self.listener: Callable[[Event], None] = lambda event: None
        self._numbers = count(1)

    def add(self, time: float, text: str, level: Level = Level.INFO) -> None:
        self.events.append(Event(next(self._numbers), time, text, level))
        self.listener(self.events[-1])

    def alert(self, time: float, topic: str, text: str) -> None:
        """A topic has one alert at a time, and no text lifts it."""
        if text == self.alerts.get(topic, ""):
            return
        if text:
            self.alerts[topic] = text
            self.add(time, text, Level.ERROR)
        else:
            del self.alerts[topic]
            self.add(time, f"{topic} works again")
