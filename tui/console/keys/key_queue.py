"""Hands over keys one at a time, each when the one before has had its effect.

Textual sends a key to whatever has the focus on its arrival. In a burst, that is before an earlier
key has opened its form or moved to the next field.
"""

import asyncio
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from textual import events
from textual.app import App
from textual.message_pump import MessagePump
from textual.widgets import Input

_MOST_SECONDS = 5.0
"""No key waits longer than this for the one before."""
_POLL_SECONDS = 0.005
_OPENERS = ("/", "a\t")
"""Outside a field, only a paste that opens one is typed. Other text would run as commands."""


class KeyQueue:
    def __init__(self, app: App[Any]) -> None:
        self._app = app
        self._waiting: deque[events.Event] = deque()
        self._released: events.Event | None = None
        self._task: asyncio.Task[None] | None = None
        self._holds = 0

    @property
    def is_idle(self) -> bool:
        return self._task is None or self._task.done()

    def keeps(self, event: events.Event) -> bool:
        """Whether the event has to wait. It is then posted again in its turn."""
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded:
            return False
        if isinstance(event, events.Key) and event.key == "ctrl+c":
            return False
        if event is not self._released and not self.is_idle:
            self._waiting.append(event)
            return True
        keys = self._keys_of(event.text) if isinstance(event, events.Paste) else []
        self._waiting.extendleft(reversed(keys))
        if self.is_idle:
            self._task = asyncio.create_task(self._hand_over())
        return bool(keys)

    @contextmanager
    def held(self) -> Iterator[None]:
        """For work that ends by opening or closing a dialog."""
        self._holds += 1
        try:
            yield
        finally:
            self._holds -= 1

    def _keys_of(self, text: str) -> list[events.Key]:
        """A pasted row fills one field after another. It never presses enter."""
        line = next(iter(text.splitlines()), "")
        in_field = isinstance(self._app.focused, Input)
        if not ("\t" in line if in_field else line.startswith(_OPENERS)):
            return []
        if len(self._app.screen_stack) == 1:
            # With no form open, a tab would leave the field, and the rest would run as commands.
            line = line if line.startswith("a\t") and not in_field else line.replace("\t", " ")
        names = {"\t": "tab", "/": "slash", " ": "space"}
        return [events.Key(names.get(letter, letter), letter) for letter in line]

    async def _hand_over(self) -> None:
        await self._settle()
        while self._waiting and self._app.is_running:
            event = self._released = self._waiting.popleft()
            is_letter = isinstance(event, events.Key) and event.is_printable
            self._app.post_message(event)
            if is_letter and isinstance(self._app.focused, Input):
                # A field takes its letters in order, so they need only reach it.
                await _drained(self._app, time.monotonic() + _MOST_SECONDS)
            else:
                await self._settle()

    async def _settle(self) -> None:
        app, deadline = self._app, time.monotonic() + _MOST_SECONDS
        while app.is_running and app.screen_stack and time.monotonic() < deadline:
            screen, focus = app.screen, app.focused
            path = (focus or screen).ancestors_with_self
            # A key goes to the focus and bubbles up; what it causes bubbles up once more.
            for node in (app, *path, *path):
                await _drained(node, deadline)
            if self._holds or not screen.is_mounted:
                await asyncio.sleep(_POLL_SECONDS)
            elif app.screen_stack[-1:] == [screen] and app.focused is focus:
                return


async def _drained(node: MessagePump, deadline: float) -> None:
    """Returns when the node has handled the messages that it has now, or has been removed."""
    reached = asyncio.Event()
    is_posted = node.call_later(reached.set)
    while is_posted and node.is_running and not reached.is_set() and time.monotonic() < deadline:
        with suppress(TimeoutError):
            async with asyncio.timeout(_POLL_SECONDS):
                await reached.wait()
