from collections import Counter

import osmium
import pytest

from engine.experiments.city_map import write_city


def ways(path):
    found = osmium.FileProcessor(path, osmium.osm.WAY)
    return [(dict(way.tags), [node.ref for node in way.nodes]) for way in found]


def reached(start, arcs):
    seen = {start}
    while more := {goal for origin, goal in arcs if origin in seen} - seen:
        seen |= more
    return seen


def test_a_city_has_the_roads_and_addresses_asked_for(tmp_path):
    path = tmp_path / "city.osm.pbf"
    addresses = write_city(path, 1500, 400, seed=3)
    classes = Counter(tags["highway"] for tags, _ in ways(path) if "highway" in tags)
    assert classes.total() == 1500
    assert set(classes) == {"primary", "secondary", "tertiary", "residential"}
    stated = {
        "{addr[housenumber]} {addr[street]}, {addr[postcode]} {addr[city]}".format(
            addr={key.removeprefix("addr:"): value for key, value in each.tags}
        ): each.type_str()
        for each in osmium.FileProcessor(path)
        if "addr:street" in each.tags
    }
    assert len(stated) == 400 and set(stated) == {text for text, _, _ in addresses}
    assert set(stated.values()) == {"n", "w"}
    assert write_city(path, 1500, 400, seed=3) == addresses != write_city(path, 1500, 400, seed=4)


@pytest.mark.parametrize("roads", [1, 60, 700])
def test_one_way_streets_shut_nobody_in(tmp_path, roads):
    write_city(tmp_path / "city.osm.pbf", roads, 0, seed=1)
    arcs = set()
    for tags, (first, *_, last) in ways(tmp_path / "city.osm.pbf"):
        both = [(first, last), (last, first)]
        arcs.update({"yes": both[:1], "-1": both[1:], None: both}[tags.get("oneway")])
    crossings = {node for arc in arcs for node in arc}
    assert reached(1, arcs) == reached(1, {arc[::-1] for arc in arcs}) == crossings
