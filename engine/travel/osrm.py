"""Road distances and times from the table service of the user's own OSRM server."""

import json
import urllib.error
import urllib.request
from collections.abc import Iterable, Sequence
from http.client import HTTPException
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.text import Warn, clean_text, ignore, quote
from engine.model.travel import EarthTravel, Place
from engine.travel.measured import MeasuredTravel, NewLegs, mark_closed

MAX_PLACES = 3_000
TIMEOUT_SECONDS = 20.0

# osrm-routed answers for up to 100 x 100 places unless it is told otherwise.
_LARGEST_SIDE = 100
_MAX_ANSWER_BYTES = 5_000_000
_OFF_MAP_METRES = 2_000


class OsrmError(InputError):
    """The server cannot be reached, or does not answer with a table."""


class _TooBigError(OsrmError):
    pass


def road_travel(
    server: str, places: Iterable[Place], estimate: EarthTravel, warn: Warn = ignore
) -> MeasuredTravel:
    nothing = np.empty((0, 0))
    travel = MeasuredTravel((), nothing, nothing, estimate, "road times from OSRM", server)
    try:
        return travel.with_legs(fetch_legs(travel, places, warn))
    except OsrmError as error:
        raise OsrmError(f"{error}. Without --osrm, travel is estimated") from None


def fetch_legs(travel: MeasuredTravel, places: Iterable[Place], warn: Warn = ignore) -> NewLegs:
    """The rows and columns of those places that are not measured yet. It waits for the server."""
    new = tuple(travel.unmeasured(places))
    if (count := len(travel.places) + len(new)) > MAX_PLACES:
        raise OsrmError(f"{count:,} places are more than the limit of {MAX_PLACES:,} for OSRM")
    service = _TableService(travel.server or "")
    legs = NewLegs(new, service.table(new, travel.places + new), service.table(travel.places, new))
    own = np.arange(len(new))
    legs.outward[:, own, len(travel.places) + own] = 0.0
    if off_map := [place for place in new if place in service.off_map]:
        others = f" and {len(off_map) - 1} more places are" if off_map[1:] else " is"
        warn(
            f"{off_map[0].y:.10g}, {off_map[0].x:.10g}{others} over {_OFF_MAP_METRES // 1000} km "
            "from any road on the OSRM server's map; travel there is estimated"
        )
    return legs


class _TableService:
    def __init__(self, server: str) -> None:
        self._address = _table_address(server)
        self._name = f"the OSRM server at {clean_text(server)}"
        self._side = _LARGEST_SIDE
        self.off_map: set[Place] = set()
        # Without handlers for proxies and redirects, places go to the named server alone.
        self._opener = urllib.request.OpenerDirector()
        self._opener.add_handler(urllib.request.HTTPHandler())
        if self._address.startswith("https"):
            self._opener.add_handler(urllib.request.HTTPSHandler())

    def table(self, sources: Sequence[Place], destinations: Sequence[Place]) -> Matrix:
        """Kilometres and seconds, 2 x sources x destinations, in blocks that the server takes."""
        legs = np.empty((2, len(sources), len(destinations)))
        side = self._side
        try:
            for top in range(0, len(sources), side):
                for left in range(0, len(destinations), side):
                    rows, columns = slice(top, top + side), slice(left, left + side)
                    legs[:, rows, columns] = self._block(sources[rows], destinations[columns])
        except _TooBigError:
            if side == 1:
                raise
            self._side = side // 2
            return self.table(sources, destinations)
        return legs

    def _block(self, sources: Sequence[Place], destinations: Sequence[Place]) -> Matrix:
        places = [*sources, *destinations]
        points = ";".join(f"{place.x:.6f},{place.y:.6f}" for place in places)
        indexes = list(map(str, range(len(places))))
        answer = self._get(
            f"{points}?sources={';'.join(indexes[: len(sources)])}"
            f"&destinations={';'.join(indexes[len(sources) :])}"
            "&annotations=duration,distance&generate_hints=false"
        )
        try:
            block = np.array([answer["distances"], answer["durations"]], float)
            # Where two places snap to one road, OSRM may give a length just below zero.
            block = mark_closed(np.maximum(block, 0))
            if block.shape != (2, len(sources), len(destinations)):
                raise ValueError
            block[0] /= 1000
            block[:, self._snapped_far(sources, answer.get("sources", [])), :] = np.nan
            block[:, :, self._snapped_far(destinations, answer.get("destinations", []))] = np.nan
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
            raise OsrmError(
                f"{self._name} did not answer with {len(sources)} x {len(destinations)} "
                "durations and distances"
            ) from None
        return block

    def _snapped_far(self, places: Sequence[Place], waypoints: list[Any]) -> list[int]:
        """OSRM moves any place to the nearest road that it has, however far away that is."""
        far = [i for i, point in enumerate(waypoints) if point.get("distance", 0) > _OFF_MAP_METRES]
        self.off_map.update(places[index] for index in far)
        return far

    def _get(self, query: str) -> dict[str, Any]:
        request = urllib.request.Request(self._address + query, headers={"User-Agent": "routedesk"})
        try:
            with self._opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                status, body = response.status, response.read(_MAX_ANSWER_BYTES)
        except (OSError, HTTPException, ValueError) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(cause, TimeoutError):
                raise OsrmError(f"{self._name} gave no answer in {TIMEOUT_SECONDS:g} s") from None
            reason = getattr(cause, "strerror", None) or str(cause)
            raise OsrmError(f"{self._name} cannot be reached: {clean_text(reason)[:100]}") from None
        try:
            answer: dict[str, Any] = json.loads(body)
            code = answer["code"]
        except (ValueError, LookupError, TypeError, RecursionError):
            code, answer = f"HTTP {status}", {"message": "the answer is not one of OSRM"}
        if code == "Ok":
            return answer
        failure = _TooBigError if code == "TooBig" or status == 414 else OsrmError
        detail = f"{code}: {answer.get('message', 'no reason is given')}"
        raise failure(f"{self._name} answered {clean_text(detail[:200])}")


def _table_address(server: str) -> str:
    """A bare address gets the usual path; one that ends in /table/v1/PROFILE is kept."""
    try:
        parts = urlsplit(server)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or parts.query or parts.fragment or parts.username:
        raise InputError(f"--osrm: {quote(server)} is no address like http://localhost:5000")
    address = parts.geturl().rstrip("/")
    return f"{address}/" if "/table/v1/" in address else f"{address}/table/v1/driving/"
