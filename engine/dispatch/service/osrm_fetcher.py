"""Fetches the road legs of new places from OSRM, beside the day's thread."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread

from engine.dispatch.requests.fleet import requested_vehicle
from engine.dispatch.requests.orders import requested_order
from engine.dispatch.requests.types import Action, Request
from engine.dispatch.state.day import Day
from engine.model.errors import InputError
from engine.model.travel import Place
from engine.travel.measured import MeasuredTravel, NewLegs

SECONDS_TO_WAIT = 2.0
SECONDS_BETWEEN_TRIES = 10.0


class OsrmFetcher:
    """One fetch at a time. Until it is back, and if it fails, the new legs are estimates."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.fault = ""
        self._wake = wake
        self._fetch: Future[tuple[NewLegs, list[str]]] | None = None
        self._asked = 0.0

    def fetch_missing(self, day: Day, requests: Iterable[Request]) -> bool:
        """Whether the requests bring places whose legs should be here in a moment."""
        travel = _road_travel(day)
        if travel is None or self.fault:
            return False
        places = travel.unmeasured(_places_of(day, requests))
        self._ask(travel, places)
        return bool(places)

    def collect(self, day: Day) -> tuple[NewLegs, list[str]] | None:
        """Legs that have come, with warnings. Also asks again for what is still estimated."""
        if (travel := _road_travel(day)) is None:
            return None
        waited = time.monotonic() - self._asked
        if self._fetch is None:
            if not self.fault or waited > SECONDS_BETWEEN_TRIES:
                places = travel.unmeasured(
                    s.place for order in day.open_orders() for s in order.stops
                )
                self._ask(travel, places)
                self.fault = self.fault if places else ""
        elif self._fetch.done():
            fetch, self._fetch = self._fetch, None
            if (error := fetch.exception()) is None:
                self.fault = ""
                return fetch.result()
            self.fault = f"{error}; travel to new places is estimated"
        elif waited > SECONDS_TO_WAIT and not self.fault:
            self.fault = "the OSRM server is slow to answer; travel to new places is estimated"
        return None

    def _ask(self, travel: MeasuredTravel, places: list[Place]) -> None:
        if self._fetch is not None or not places:
            return
        from engine.travel.osrm import fetch_legs

        fetch = self._fetch = Future()
        self._asked = time.monotonic()

        def run() -> None:
            warnings: list[str] = []
            try:
                fetch.set_result((fetch_legs(travel, places, warnings.append), warnings))
            except Exception as error:
                fetch.set_exception(error)
            self._wake()

        # Not a pool: its threads would hold up the program's end until the server answers.
        Thread(target=run, name="osrm", daemon=True).start()


def _road_travel(day: Day) -> MeasuredTravel | None:
    travel = day.base_problem.travel
    return travel if isinstance(travel, MeasuredTravel) and travel.server else None


def _places_of(day: Day, requests: Iterable[Request]) -> list[Place]:
    places: list[Place] = []
    for request in requests:
        with suppress(InputError):  # It will be refused in its turn.
            if request.action in (Action.ADD, Action.UPDATE):
                record = day.orders.get(request.order_id)
                places += (stop.place for stop in requested_order(day, request, record).stops)
            elif request.action == Action.VEHICLE:
                vehicle = requested_vehicle(day, request)[0]
                places += filter(None, (vehicle.start, vehicle.end))
    return places
