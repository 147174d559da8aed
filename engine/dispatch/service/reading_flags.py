"""What the flags that describe a problem do to a day that is resumed by its folder."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from engine.dispatch.requests.addresses import placed
from engine.dispatch.requests.fleet import requested_vehicle
from engine.dispatch.requests.lookup import match_vehicle
from engine.dispatch.requests.types import Action, Request
from engine.dispatch.service.options import DayOptions
from engine.dispatch.state.day import Day
from engine.dispatch.state.labels import short_list, vehicle_label
from engine.formats.orders.headers import read_fleet_rows
from engine.formats.read_options import ReadOptions
from engine.formats.values.cells import cell
from engine.formats.values.numbers import parse_whole
from engine.model.errors import InputError
from engine.model.problem import MAX_VEHICLES, Problem
from engine.model.text import Warn
from engine.model.travel import EarthTravel

_OF_THE_FLEET = ("depot", "vehicles", "capacity", "shift", "reload")


def warn_of_unused_flags(problem: Problem, options: DayOptions, warn: Warn) -> None:
    read, travel = options.read, problem.travel
    of_the_fleet = [f"--{name}" for name in _OF_THE_FLEET if getattr(read, name) is not None]
    # The settings file gives detour and speed to every run, so only a change is worth a word.
    estimate = travel if isinstance(travel, EarthTravel) else read.estimate
    others = {
        "--round": read.rounding,
        "--matrix": read.matrix,
        "--detour": read.detour not in (None, estimate.detour),
        "--speed": read.speed not in (None, estimate.speed),
        "--dynamic": options.dynamic is not None,
        "--cancel": options.cancel,
    }
    for flags, remedy in (
        (of_the_fleet, "change vehicles with --fleet FILE or a vehicle request"),
        ([flag for flag, given in others.items() if given], "use the problem file with --new"),
    ):
        if flags:
            warn(f"{', '.join(flags)} cannot change a day that has been started; {remedy}")


def fleet_requests(day: Day, first: Problem, read: ReadOptions, warn: Warn) -> list[Request]:
    """A request for each vehicle that the fleet file adds or changes.

    A row that is as it was when the day began does not take back what the operator has changed.
    """
    if read.fleet is None:
        return []
    at_first = Day(replace(first, orders=()), day.settings, 0.0)
    requests, listed = [], set()
    for request in _rows(day.base_problem, read, warn):
        listed.add(name := match_vehicle(day, request.cells["id"]))
        if _is_so(day, request) or _is_so(at_first, request):
            continue
        if name is not None and day.progress[name].broken:  # The request would also repair it.
            label = vehicle_label(name)
            warn(f"{request.source}: {label} is out of service; change it with a vehicle request")
        else:
            requests.append(request)
    if absent := [name for name in first.vehicle_by_id if name not in listed]:
        warn(
            f"{read.fleet.name} no longer lists {short_list(absent)}; a vehicle stays in the day "
            "until a breakdown request takes it out"
        )
    return requests


def _rows(problem: Problem, read: ReadOptions, warn: Warn) -> Iterator[Request]:
    for row in read_fleet_rows(problem, read, warn):
        try:
            if row.error or not (name := row.cells.get("id")):
                raise row.error or InputError("is empty; every vehicle needs an id", column="id")
            if (count := cell(row.cells, "count", parse_whole, 1)) > MAX_VEHICLES:
                raise InputError(f"is above the limit of {MAX_VEHICLES:,}", column="count")
        except InputError as error:
            raise InputError(f"{row.where}: {error}") from None
        for number in range(1, count + 1):
            own = {"id": name if count == 1 else f"{name} {number}", "count": "1"}
            yield Request({**row.cells, **own, "action": Action.VEHICLE}, row.where)


def _is_so(day: Day, request: Request) -> bool:
    with suppress(InputError):  # The request's answer will tell of it.
        vehicle, earlier = requested_vehicle(day, placed(day, request))
        return vehicle == earlier
    return False
