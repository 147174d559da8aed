"""Uvicorn waits for a request for ever, so slow clients could take every connection."""

import asyncio

from uvicorn.protocols.http.h11_impl import H11Protocol

from tui.web import limits


def limited_protocol() -> type[H11Protocol]:
    """For one server. When it is full, the connection longest without an answer makes room."""
    deadlines: dict[H11Protocol, asyncio.TimerHandle] = {}

    def forget(connection: H11Protocol) -> None:
        if deadline := deadlines.pop(connection, None):
            deadline.cancel()

    def renew(connection: H11Protocol) -> None:
        forget(connection)
        abort = connection.transport.abort
        deadlines[connection] = connection.loop.call_later(limits.CONNECTION_SECONDS, abort)

    class Limited(H11Protocol):
        def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
            super().connection_made(transport)
            if len(deadlines) >= limits.CONNECTIONS:
                forget(stalest := next(iter(deadlines)))
                stalest.transport.abort()
            renew(self)

        def on_response_complete(self) -> None:
            if self in deadlines:
                renew(self)
            super().on_response_complete()  # type: ignore[no-untyped-call, unused-ignore]

        def connection_lost(self, exc: Exception | None) -> None:
            forget(self)
            super().connection_lost(exc)

    return Limited
