"""Fetches the road legs of new places from OSRM, beside the day's thread."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread

from engine.dispatch.requests.addresses import placed
from engine.dispatch.requests.fleet import requested_vehicle
from engine.dispatch.requests.orders import requested_order
from engine.dispatch.requests.types import Action, Request
from engine.dispatch.state.day import Day
from engine.model.errors import InputError
from engine.model.travel import Place
from engine.travel.measured import MeasuredTravel, NewLegs
from engine.travel.roads import place_names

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
        return self._ask(travel, _places_of(day, requests))

    def collect(self, day: Day) -> tuple[NewLegs, list[str]] | None:
        """Legs that have come, with warnings. Also asks again for what is still estimated."""
        if (travel := _road_travel(day)) is None:
            return None
        waited = time.monotonic() - self._asked
        if self._fetch is None:
            if not self.fault or waited > SECONDS_BETWEEN_TRIES:
                is_missing = self._ask(travel, place_names(day.fleet, day.open_orders()))
                self.fault = self.fault if is_missing else ""
        elif self._fetch.done():
            fetch, self._fetch = self._fetch, None
            if (error := fetch.exception()) is None:
                self.fault = ""
                return fetch.result()
            self.fault = f"{error}; travel to new places is estimated"
        elif waited > SECONDS_TO_WAIT and not self.fault:
            slow = "the OSRM server" if travel.roads and travel.roads.server else "the router"
            self.fault = f"{slow} is slow to answer; travel to new places is estimated"
        return None

    def _ask(self, travel: MeasuredTravel, names: dict[Place, str]) -> bool:
        """Whether any of these places is still to be measured."""
        places = travel.unmeasured(names)
        if self._fetch is not None or not places:
            return bool(places)
        from engine.travel.osrm import fetch_legs

        fetch = self._fetch = Future()
        self._asked = time.monotonic()

        def run() -> None:
            warnings: list[str] = []
            try:
                fetch.set_result((fetch_legs(travel, places, warnings.append, names), warnings))
            except Exception as error:
                fetch.set_exception(error)
            self._wake()

        # Not a pool: its threads would hold up the program's end until the server answers.
        Thread(target=run, name="osrm", daemon=True).start()
        return True


def _road_travel(day: Day) -> MeasuredTravel | None:
    travel = day.base_problem.travel
    if isinstance(travel, MeasuredTravel) and travel.roads and travel.roads.gives_legs:
        return travel
    return None


def _places_of(day: Day, requests: Iterable[Request]) -> dict[Place, str]:
    vehicles, orders = [], []
    for request in requests:
        with suppress(InputError):  # It will be refused in its turn.
            request = placed(day, request)
            if request.action in (Action.ADD, Action.UPDATE):
                record = day.orders.get(request.order_id)
                orders.append(requested_order(day, request, record))
            elif request.action == Action.VEHICLE:
                vehicles.append(requested_vehicle(day, request)[0])
    return place_names(vehicles, orders)
