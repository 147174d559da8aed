"""How much a client may ask of the server. docs/drivers.md states the same numbers."""

import time
from collections.abc import Callable

BODY_BYTES = 8_192
HEAD_BYTES = 16_384
FIELD_CHARACTERS = 500
CONNECTIONS = 600
"""With the backlog, this leaves the day some of the 1,024 files that a process may have open."""
BACKLOG = 128
BODY_SECONDS = 10.0
QUEUE_SECONDS = 15.0
"""A tap that the day has not begun by then is withdrawn."""
CONNECTION_SECONDS = 30.0
"""A connection is closed when it has gone this long without a whole answer."""
REFUSAL_SECONDS = 0.05
"""A refusal waits this long, so that a client in a tight loop leaves the processor to others."""
READS_AT_ONCE, READS_A_SECOND = 200, 20.0
TAPS_AT_ONCE, TAPS_A_SECOND = 60, 1.0


class Allowance:
    """A token bucket."""

    def __init__(
        self, at_once: int, a_second: float, timer: Callable[[], float] = time.monotonic
    ) -> None:
        self._most, self._rate, self._timer = at_once, a_second, timer
        self._left, self._counted = float(at_once), timer()

    def take(self) -> bool:
        now = self._timer()
        self._left = min(self._most, self._left + (now - self._counted) * self._rate)
        self._counted = now
        if self._left < 1:
            return False
        self._left -= 1
        return True


class RefusalError(Exception):
    """A request that does not reach the day, with its HTTP status and the words for the driver."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status, self.message = status, message
