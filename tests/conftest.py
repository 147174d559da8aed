import os
import time
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings

from engine.model.problem import Kind, Order, Problem, Vehicle
from engine.model.travel import Place, PlaneTravel

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_data():
    """The folder of public benchmark files, which are not ours to ship."""
    if not (folder := os.environ.get("ROUTEDESK_PUBLIC_DATA")):
        pytest.skip("ROUTEDESK_PUBLIC_DATA names no folder of public benchmark files")
    return Path(folder).resolve()


@pytest.fixture
def four_orders():
    """Every leg is a side (3 or 4) or a diagonal (5) of two rectangles that share the depot.

    D(-3,4)   .   B(3,4)
    C(-3,0) depot A(3,0)
    """
    depot = Place(0, 0)
    orders = (
        Order("A", Place(3, 0), (4,), Kind.DELIVERY, due=10, service=1),
        Order("B", Place(3, 4), (5,), Kind.DELIVERY, ready=10, due=12, service=2),
        Order("C", Place(-3, 0), (6,), Kind.PICKUP, service=1),
        Order("D", Place(-3, 4), (3,), Kind.PICKUP, due=30),
    )
    vehicles = tuple(Vehicle(name, depot, depot, (10,), shift_end=50) for name in ("van", "bike"))
    return Problem("four", orders, vehicles, PlaneTravel())


@pytest.fixture
def vary():
    """vary(problem, A={"due": 3}, van={"reload": 5}) changes orders and vehicles by id."""

    def varied(problem, **changes):
        def changed(things):
            return tuple(replace(thing, **changes.get(thing.id, {})) for thing in things)

        return replace(problem, orders=changed(problem.orders), vehicles=changed(problem.vehicles))

    return varied


@pytest.fixture
def until():
    """Waits for a condition, and returns its value. A given process must stay alive."""

    def wait(condition, process=None):
        deadline = time.monotonic() + 120
        while not (result := condition()):
            assert time.monotonic() < deadline, "gave up waiting"
            assert process is None or process.poll() is None, "the process has ended"
            time.sleep(0.01)
        return result

    return wait
