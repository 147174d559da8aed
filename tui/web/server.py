"""Serves the drivers' pages on a thread beside the day's."""

import logging
from threading import Thread
from typing import Self

import uvicorn

from engine.dispatch.service.dispatcher import Dispatcher
from engine.dispatch.snapshot.types import Level
from engine.model.errors import InputError
from tui.web import limits
from tui.web.address import Listener
from tui.web.connections import limited_protocol
from tui.web.site import HEADERS, Site, application

_SECONDS_TO_STOP = 1


class DriverServer:
    """Takes its port at once, and answers from the first `serve` on."""

    def __init__(self, place: str, public_url: str | None = None) -> None:
        self.listener = Listener(place, public_url)
        self._site: Site
        self._running: tuple[uvicorn.Server, Thread] | None = None

    def serve(self, dispatcher: Dispatcher) -> None:
        """From now on the links are this day's, and those of any day before it are wrong."""
        listener = self.listener
        try:
            dispatcher.links.base_url = listener.url
        except InputError as error:  # The day is open by now, and can run without its links.
            dispatcher.announce(f"the drivers' links may not work: {error}", Level.ERROR)
        self._site = Site(dispatcher)
        text = f"drivers' pages are served on {listener.place}, with links at {listener.url}"
        dispatcher.announce(text + (listener.caution and f": {listener.caution}"))
        if self._running is None:
            server = uvicorn.Server(self._config())
            thread = Thread(target=server.run, args=([listener.socket],), name="web", daemon=True)
            self._running = server, thread
            thread.start()

    def stop(self) -> None:
        if self._running is None:
            self.listener.socket.close()
        else:
            server, thread = self._running
            server.should_exit = True
            thread.join(2 * _SECONDS_TO_STOP)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    async def _read_clock(self) -> None:
        self._site.times.note(self._site.dispatcher.snapshot)

    def _config(self) -> uvicorn.Config:
        # Its log would hold links, and would be written across the console.
        for name in ("uvicorn.error", "uvicorn.access"):
            logging.getLogger(name).disabled = True
        return uvicorn.Config(
            application(lambda: self._site),
            loop="asyncio",
            http=limited_protocol(),
            ws="none",
            lifespan="off",
            workers=1,
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            headers=HEADERS,
            backlog=limits.BACKLOG,
            h11_max_incomplete_event_size=limits.HEAD_BYTES,
            timeout_graceful_shutdown=_SECONDS_TO_STOP,
            callback_notify=self._read_clock,
            timeout_notify=0,
        )
