def test_a_spare_vehicle_takes_what_was_unplanned(line):
    day = line.day([line.order(name, 10, 20) for name in "ab"]).at(5)
    assert "column capacity: is empty" in day.ask("vehicle", id="Spare").text
    assert day.ask("vehicle", id="Spare", capacity=25, shift="50-500").accepted
    assert sorted(day.carriers.values()) == ["A", "Spare"]
    assert max(stop.set_off for stop in day.stops.values()) == 50


def test_a_change_keeps_what_the_row_leaves_out(line):
    day = line.day([line.order("a", 10, 40)], [line.van("A", reload=7)])
    day.ask("vehicle", id="a", capacity=50)
    assert (day.day.fleet, day.carriers) == ((line.van("A", 50, reload=7),), {"a": "A"})
    assert "already as asked" in day.ask("vehicle", id="A", capacity=50).text
    assert "its start cannot change" in day.at(1).ask("vehicle", id="A", x=3, y=0).text


def test_a_repaired_vehicle_goes_on_from_where_it_stood_with_the_goods_it_has(line):
    day = line.five(line.van("B", at=-1)).at(18)
    day.ask("breakdown", vehicle="A")
    day.ask("add", id="e")
    assert "it goes on with its goods: b, c, d" in day.at(40).ask("vehicle", id="A").text
    assert (day.stops["b"].arrive, day.carriers["e"], day.stops["d"].load) == (47, "B", (1,))


def test_a_new_vehicle_is_never_the_cheapest_by_accident(line):
    fleet = [line.van(n, cost_per_km=2, cost_per_hour=rate) for n, rate in (("A", 5), ("B", 3))]
    day = line.day([], fleet)
    answer = day.ask("vehicle", id="C", capacity=5)
    assert (day.day.vehicle("C").cost_per_km, day.day.vehicle("C").cost_per_hour) == (2, 5)
    assert answer.text.endswith("it has the fleet's highest cost_per_hour")
