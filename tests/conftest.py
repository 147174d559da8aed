import os
import time
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings

from engine.maps.roads.programs import find_programs
from engine.model.errors import InputError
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


@pytest.fixture(scope="session")
def osrm_programs():
    try:
        return find_programs()
    except InputError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def _folder_of_maps(tmp_path_factory):
    return tmp_path_factory.mktemp("the tests' maps")


@pytest.fixture
def map_cache(_folder_of_maps, monkeypatch):
    """Maps are prepared outside the user's cache, while the kernels stay in it."""
    monkeypatch.setattr("engine.maps.cache.maps_folder", lambda: _folder_of_maps)
    return _folder_of_maps


@pytest.fixture
def river_map(tmp_path, osrm_programs, map_cache):
    """Two banks, at 48.1 and 48.105 north, with crossings every 0.005 from 11.6 east: a footbridge,
    a bridge for 3.5 t, none, and a strong bridge."""
    nodes = [
        f'<node id="{10 * bank + east + 1}" lat="{48.1 + bank * 0.005:.3f}" '
        f'lon="{11.6 + east * 0.005:.3f}"/>'
        for bank in range(2)
        for east in range(4)
    ]
    street = {"highway": "residential"}
    ways = [
        f'<way id="{number}">'
        + "".join(f'<nd ref="{ref}"/>' for ref in refs)
        + "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        + "</way>"
        for number, refs, tags in (
            (1, (1, 2, 3, 4), street),
            (2, (11, 12, 13, 14), street),
            (3, (1, 11), {"highway": "footway", "bicycle": "yes"}),
            (4, (2, 12), street | {"maxweight": "3.5"}),
            (5, (4, 14), street),
        )
    ]
    path = tmp_path / "our maps" / "river town.osm"
    path.parent.mkdir()
    path.write_text("\n".join(['<osm version="0.6">', *nodes, *ways, "</osm>"]))
    return path


@pytest.fixture
def two_towns(map_cache):
    """A map on which house N of the street at a latitude stands at the longitude 11 + N / 1000."""
    streets = [
        ("Mill Lane", "Ashby", 48.001),
        ("Orchard Road", "Ashby", 48.002),
        ("Mill Lane", "Norton", 48.03),
    ]
    nodes, ways = [], []
    for name, town, lat in streets:
        for number in range(1, 10):
            tags = {"street": name, "housenumber": number, "city": town}
            tags = "".join(f'<tag k="addr:{key}" v="{text}"/>' for key, text in tags.items())
            nodes.append((lat, 11 + number / 1000, tags))
        nodes += [(lat, 11.0, ""), (lat, 11.01, "")]
        ways.append(([len(nodes) - 1, len(nodes)], name))
    nodes += [(48.004, 11.0, ""), (48.004, 11.01, "")]
    ways += [([34, 35], "Quarry Walk"), ([10, 21, 34, 32], "West Way"), ([11, 22, 35, 33], "Ring")]
    xml = [
        f'<node id="{n}" version="1" lat="{lat}" lon="{lon:.3f}">{tags}</node>'
        for n, (lat, lon, tags) in enumerate(nodes, 1)
    ]
    for n, (ends, name) in enumerate(ways, 1):
        tags = f'<tag k="highway" v="residential"/><tag k="name" v="{name}"/>'
        refs = "".join(f'<nd ref="{end}"/>' for end in ends)
        xml.append(f'<way id="{n}" version="1">{refs}{tags}</way>')
    path = map_cache / "towns.osm"
    path.write_text('<osm version="0.6">\n' + "\n".join(xml) + "\n</osm>\n")
    return path
