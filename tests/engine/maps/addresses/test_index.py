import csv
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.experiments.address_bench import measure
from engine.experiments.city_map import write_city
from engine.maps.addresses import Address, Grade, open_addresses
from engine.model.errors import InputError


def ask(index, text):
    match = index.locate(Address(text))
    return match.grade, match.found


def house(street, number):
    return {"addr:street": street, "addr:housenumber": number}


def test_every_kind_of_object_gives_its_position(new_map):
    small = new_map()
    small.square(1, 0, 0.01, house("Quarry Road", "1") | {"building": "yes"})
    outline = small.square(2, 0, 0.02)
    small.relation(
        [("way", outline, "outer")], house("Quarry Road", "2") | {"type": "multipolygon"}
    )
    member = small.node(3, 0, {"addr:housenumber": "3"})
    small.relation([("node", member, "house")], {"type": "associatedStreet", "name": "Quarry Road"})
    small.node(4, 0, {"addr:place": "Einöd", "addr:housenumber": "4"})
    ends = [small.node(4, 1, house("Long Lane", "1")), small.node(6, -1, house("Long Lane", "9"))]
    small.way(ends, {"addr:interpolation": "odd"})
    index = small.open()
    texts = ["1 Quarry Rd", "2 Quarry Rd", "3 Quarry Rd", "Einöd 4", "5 Long Lane"]
    for north, text in enumerate(texts, 1):
        match = index.locate(Address(text))
        assert (match.lat, match.lon) == pytest.approx(small.degrees(north, 0), abs=1e-6)
        assert match.grade == ("corrected" if north == 5 else "exact")
    assert ask(index, "4 Long Lane")[0] is Grade.NONE


def test_one_object_may_have_several_numbers(new_map):
    small = new_map()
    small.street("Quarry Road", "3;5|11-15|20a-c|37-80")
    index = small.open()
    grades = {
        "exact": ["3", "5", "3;5", "11-15", "37-80"],
        "corrected": ["11", "13", "15", "20b"],
        "none": ["4", "12", "20", "37", "39", "35"],
    }
    for grade, numbers in grades.items():
        assert [ask(index, f"Quarry Road {n}")[0] for n in numbers] == [grade] * len(numbers)


def test_the_text_must_decide_between_two_towns(new_map):
    small = new_map()
    small.street("Kirchweg", "1|2", "Aurach", "91000", at=(0, 0))
    small.street("Kirchweg", "1|3", "Bergen", "92000", at=(9, 0))
    index = small.open()
    match = index.locate(Address("Kirchweg 1"))
    assert (match.grade, match.lat) == (Grade.AMBIGUOUS, None)
    assert match.candidates == ("Kirchweg 1, 91000 Aurach", "Kirchweg 1, 92000 Bergen")
    for text in ("Kirchweg 1 Bergen", "Kirchweg 1, 92000"):
        assert ask(index, text) == (Grade.EXACT, "Kirchweg 1, 92000 Bergen")
    assert ask(index, "Kirchweg 2, Bergen")[0] is Grade.NONE
    assert ask(index, "Kirchweg 1, 91000 Bergen")[0] is Grade.NONE
    assert ask(index, "Kirchweg")[0] is Grade.AMBIGUOUS
    assert ask(index, "Kirchweg, 91000 Aurach") == (Grade.STREET, "Kirchweg, Aurach")


def test_a_street_alone_stands_in_only_where_the_map_has_no_numbers(new_map):
    small = new_map()
    small.street("Wellington Road")
    small.street("Quarry Road", "1")
    index = small.open()
    assert ask(index, "7 Wellington Road") == (Grade.STREET, "Wellington Road")
    assert ask(index, "7 Quarry Road")[0] is Grade.NONE
    assert ask(index, "7 Wellingtom Road")[0] is Grade.NONE


def test_a_slip_between_two_streets_is_not_settled_by_the_number(new_map):
    small = new_map()
    small.street("Harrington Road", "1")
    small.street("Harlington Road", "2")
    small.street("Hartington Road")
    index = small.open()
    assert ask(index, "1 Harington Road")[0] is Grade.AMBIGUOUS
    assert ask(index, "1 Harlington Road")[0] is Grade.NONE
    assert ask(index, "1 Hartington Road") == (Grade.STREET, "Hartington Road")


def test_another_name_holds_only_for_the_road_that_has_it(new_map):
    small = new_map()
    names = {"name:fr": "Rue du Lac", "alt_name": "Uferweg;Strandweg"}
    small.street("Seestraße", "1", "Aurach", at=(0, 0), tags=names)
    small.street("Seestraße", "1|2", "Bergen", at=(9, 0))
    index = small.open()
    assert ask(index, "1 rue du Lac")[1] == ask(index, "Strandweg 1")[1] == "Seestraße 1, Aurach"
    assert ask(index, "Strandweg 2")[0] is Grade.NONE


def test_boundaries_state_the_town_and_postcode(new_map):
    small = new_map()
    for north, name in ((0, "Aurach"), (4, "Bergen")):
        tags = {"type": "boundary", "boundary": "administrative", "admin_level": "8", "name": name}
        small.relation([("way", small.square(north, 0, 2), "outer")], tags)
        small.street("Kirchweg", "1", at=(north + 1, 0))
    small.square(0, 0, 2, {"boundary": "postal_code", "postal_code": "91000"})
    index = small.open()
    assert ask(index, "Kirchweg 1, Aurach") == (Grade.EXACT, "Kirchweg 1, 91000 Aurach")
    assert ask(index, "Kirchweg 1, Bergen") == (Grade.EXACT, "Kirchweg 1, Bergen")


def test_an_inferred_town_is_not_stated_as_fact(new_map):
    small = new_map()
    for north, name in ((0, "Aurach"), (8, "Bergen")):
        small.node(north, 0, {"place": "village", "name": name})
        small.street("Kirchweg", "1", at=(north + 0.5, 0))
    small.street("Mühlweg", "2", at=(0.2, 0))
    index = small.open()
    assert ask(index, "Mühlweg 2, Aurach") == (Grade.EXACT, "Mühlweg 2, near Aurach")
    assert ask(index, "Mühlweg 2, near Aurach")[0] is Grade.EXACT
    assert ask(index, "Mühlweg 2, 91000 Aurach")[0] is Grade.CORRECTED
    assert ask(index, "Mühlweg 2, Bergen")[0] is Grade.NONE
    assert ask(index, "Kirchweg 1, Bergen") == (Grade.CORRECTED, "Kirchweg 1, near Bergen")


def test_part_of_a_city_takes_its_name_from_the_few_houses_that_state_it(new_map):
    small = new_map()
    small.street("Тверская улица", "1", "Москва", at=(0, 0))
    small.street("Никольская улица", "2", at=(1.2, 0))
    index = small.open()
    assert ask(index, "Москва, Никольская 2")[1] == "Никольская улица 2, near Москва"
    assert ask(index, "Самара, Никольская 2")[0] is Grade.NONE


def test_a_town_named_as_its_country_is_the_town_unless_another_is_given(new_map):
    small = new_map()
    small.street("Rue du Fossé", "1", "Luxembourg")
    small.street("Rue du Canal", "2", "Esch")
    index = small.open()
    assert ask(index, "2 rue du Canal, Esch, Luxembourg")[0] is Grade.EXACT
    assert ask(index, "2 rue du Canal, Luxembourg")[0] is Grade.NONE


def test_a_map_with_no_addresses_finds_none(new_map):
    small = new_map()
    small.node(0, 0)
    index = small.open()
    assert (ask(index, "1 Quarry Road")[0], index.suggest("Qua")) == (Grade.NONE, [])


def test_a_file_that_is_no_map_is_refused(new_map, tmp_path):
    (path := tmp_path / "town.osm.pbf").write_text("id,address")
    with pytest.raises(InputError, match="not a map"):
        open_addresses(path)


def test_a_made_up_city_is_found_from_several_threads(new_map, tmp_path):
    houses = write_city(path := tmp_path / "city.osm.pbf", 300, 400, seed=1)
    with ThreadPoolExecutor(4) as pool:
        matches = list(pool.map(lambda h: open_addresses(path).locate(Address(h[0])), houses))
    assert [m.lat for m in matches] == pytest.approx([lat for _, lat, _ in houses], abs=1e-5)
    assert open_addresses(path) is open_addresses(path)
    tallies = measure(path, cases=15, seed=1)
    assert not [line for kinds in tallies.values() for t in kinds.values() for line in t.wrong]
    careless = tallies["careless"].values()
    assert sum(t.right for t in careless) >= 0.95 * sum(t.cases for t in careless) > 0


def test_a_real_day_has_only_its_last_two_rows_reported(new_map, public_data):
    index = open_addresses(public_data / "maps" / "lauf.osm.pbf")
    with (public_data / "maps" / "lauf-orders.csv").open(encoding="utf-8") as file:
        grades = [ask(index, row["address"])[0] for row in csv.DictReader(file)]
    assert set(grades[:-2]) == {Grade.EXACT, Grade.CORRECTED}
    assert grades[-2:] == [Grade.NONE] * 2
