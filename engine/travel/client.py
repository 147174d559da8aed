"""Requests to an OSRM server. It uses no proxy and follows no redirect."""

import json
import socket
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPSConnection, IncompleteRead
from pathlib import Path
from threading import Event, Timer
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from engine.model.errors import InputError
from engine.model.text import clean_text, quote
from engine.model.travel import Place
from engine.travel.source import without_key

TIMEOUT_SECONDS = 20.0
PAUSES = (0.1, 0.4, 1.5)
"""Seconds before each further try, unless the server names its own."""

_LONGEST_PAUSE = 10.0
_OWN_TIMEOUT_SECONDS = 900.0
_MAX_ANSWER_BYTES = 50_000_000
_BUSY = (429, 502, 503, 504)
_TOO_LONG = (413, 414, 431)
_DROPPED = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError, IncompleteRead)


class OsrmError(InputError):
    """The server cannot be reached, or does not give what was asked. `code` is OSRM's, if any."""

    code = ""


class TooBigError(OsrmError):
    """The same may succeed with fewer places."""


class _Reply(NamedTuple):
    status: int
    body: bytes
    retry_after: str


@dataclass(frozen=True)
class OsrmClient:
    name: str
    """For messages."""
    address: Callable[[], str]
    table_side: int = 100
    """osrm-routed answers for up to 100 x 100 places unless it is told otherwise."""
    is_own: bool = False

    def get(self, service: str, places: Sequence[Place], query: str = "") -> dict[str, Any]:
        """The answer of a service such as `table` or `route`, if its code is Ok."""
        points = ";".join(f"{place.x:.6f},{place.y:.6f}" for place in places)
        drops = 0
        for pause in (*PAUSES, None):
            try:
                reply = self._request(service, points, query)
            except (OSError, HTTPException, ValueError) as error:
                # Our own router may have died just now, and is then started again.
                is_passing = isinstance(error, ConnectionError) and self.is_own
                is_dropped = isinstance(error, _DROPPED)
                drops += is_dropped
                # osrm-routed hangs up on a request that is longer than it takes.
                if drops > 1 and len(places) > 2 and not self.is_own:
                    raise TooBigError(self._unreachable(error)) from None
                if pause is None or not (is_passing or is_dropped):
                    raise OsrmError(self._unreachable(error)) from None
            else:
                if pause is None or reply.status not in _BUSY:
                    break
                if reply.retry_after.isdecimal():
                    pause = min(float(reply.retry_after), _LONGEST_PAUSE)
            time.sleep(pause)
        return self._answer(reply)

    @property
    def _seconds(self) -> float:
        return _OWN_TIMEOUT_SECONDS if self.is_own else TIMEOUT_SECONDS

    def _request(self, service: str, points: str, query: str) -> _Reply:
        parts = urlsplit(self.address())
        root, _, profile = parts.path.rstrip("/").partition("/table/v1/")
        query = "&".join(filter(None, (query, parts.query)))
        target = f"{root}/{service}/v1/{profile or 'driving'}/{points}" + f"?{query}" * bool(query)
        kind = HTTPSConnection if parts.scheme == "https" else HTTPConnection
        with closing(kind(parts.netloc, timeout=self._seconds)) as connection:
            return _exchange(connection, target, self._seconds)

    def _unreachable(self, error: Exception) -> str:
        if isinstance(error, TimeoutError):
            return f"{self.name} gave no answer in {self._seconds:g} s"
        if isinstance(error, InputError):
            return str(error)
        reason = getattr(error, "strerror", None) or str(error)
        return f"{self.name} cannot be reached: {clean_text(reason)[:100]}"

    def _answer(self, reply: _Reply) -> dict[str, Any]:
        try:
            answer: dict[str, Any] = json.loads(reply.body)
            code = answer["code"]
        except (ValueError, LookupError, TypeError, RecursionError):
            code, answer = f"HTTP {reply.status}", {"message": "the answer is not one of OSRM"}
        if code == "Ok":
            return answer
        kind = TooBigError if code == "TooBig" or reply.status in _TOO_LONG else OsrmError
        detail = f"{code}: {answer.get('message', 'no reason is given')}"
        error = kind(f"{self.name} answered {clean_text(detail[:200])}")
        error.code = str(code)
        raise error


def server_client(server: str) -> OsrmClient:
    """`server` may end in /table/v1/PROFILE, and in a query that goes with every request."""
    try:
        parts = urlsplit(server)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    shown = without_key(server)
    if not usable or parts.fragment or parts.username or not _is_plain(parts.path + parts.query):
        raise InputError(f"--osrm: {quote(shown)} is no address like http://localhost:5000")
    return OsrmClient(f"the OSRM server at {clean_text(shown)}", lambda: server)


def map_client(path: Path, profile: str, digest: str) -> OsrmClient:
    from engine.maps.roads.router import LARGEST_TABLE_SIDE, router_for

    router, name = router_for(path, profile, digest), f"the router for {clean_text(path.name)}"
    return OsrmClient(name, lambda: router.url, LARGEST_TABLE_SIDE, is_own=True)


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isprintable() and " " not in text


def _exchange(connection: HTTPConnection, target: str, seconds: float) -> _Reply:
    """A socket's own time limit is for each read, so an answer that trickles would never end."""
    deadline, is_late = time.monotonic() + seconds, Event()
    connection.connect()
    line = connection.sock

    def hang_up() -> None:
        is_late.set()
        with suppress(OSError):
            line.shutdown(socket.SHUT_RDWR)

    timer = Timer(deadline - time.monotonic(), hang_up)
    timer.daemon = True
    timer.start()
    try:
        connection.request("GET", target, headers={"User-Agent": "routedesk"})
        with connection.getresponse() as response:
            body = response.read(_MAX_ANSWER_BYTES)
            if response.length and len(body) < _MAX_ANSWER_BYTES:
                raise IncompleteRead(body, response.length)
            return _Reply(response.status, body, response.getheader("Retry-After", "").strip())
    finally:
        timer.cancel()
        if is_late.is_set():
            raise TimeoutError
