"""Rates, limits, breaks and the rules of orders, from tables and as changes."""

import json
from dataclasses import replace
from math import inf

import pytest

from engine.formats.columns.amounts import dimensions_of
from engine.formats.orders.fleet import parse_vehicle
from engine.formats.orders.orders import parse_order
from engine.formats.orders.request_table import read_requests
from engine.formats.orders.rule_cells import order_rule_cells, vehicle_rule_cells, write_windows
from engine.formats.tables.range_cells import WINDOWS, split_ranges
from engine.model.errors import InputError
from engine.model.problem import Break

H = 3600
TWO = ((8 * H, 10 * H), (14 * H, 16 * H))
LUNCH = Break(1800, 12 * H, 13 * H)
NIGHT = "id,lat,lon,capacity,shift\nV,48.1,11.6,9,22:00-06:00\n"


def table(cells):
    return "".join(",".join(f'"{text}"' for text in row) + "\n" for row in (cells, cells.values()))


def fleet(inputs, cells):
    cells = {"id": "V", "lat": 48.1, "lon": 11.6, "shift": "07:00-18:00", **cells}
    return inputs.read("id,lat,lon\n1,48.2,11.5\n", table(cells))


def changed(order, problem, **cells):
    split_ranges(cells, WINDOWS, problem.clock_times)
    return parse_order(cells, problem, order)


@pytest.mark.parametrize(
    "cells",
    [
        {"window": "08:00-10:00; 14:00-16:00"},
        {"window": "14:00-16:00;08:00-10:00;"},
        {"window": "8-10, 14-16"},
        {"window": "8-10am and 2-4pm"},
        {"window": "8-10; 2-4"},
        {"window": "8-9; 9-10; 14-16"},
        {"Lieferzeit": "08:00-10:00 / 14:00-16:00"},
        {"window (min)": "480-600; 840-960"},
        {"ready": "08:00", "due": "10:00", "ready2": "14:00", "due2": "16:00"},
        {"ready": "0800", "due": "1000", "ready3": "1400", "due3": "1600", "due2": ""},
        {"Window 1": "8-10", "Window 2": "14-16"},
        {"Von 1": "8:00", "Bis 1": "10:00", "Von 2": "14:00", "Bis 2": "16:00"},
        {"window": "8-10", "TimeWindowStart2": "2pm", "TimeWindowEnd2": "4pm"},
        {"window": "2026-03-02 08:00-10:00; 2026-03-02 14:00-16:00"},
    ],
)
def test_several_windows(inputs, cells):
    order = inputs.order(**cells)
    assert (order.windows, order.ready, order.due, order.extra) == (TWO, 8 * H, 16 * H, ())


@pytest.mark.parametrize(
    "window", [[["08:00", "10:00"], ["14:00", "16:00"]], ["08:00-10:00", "14:00-16:00"]]
)
def test_several_windows_as_a_json_list(inputs, window):
    text = json.dumps([{"id": "a", "lat": 48.2, "lon": 11.5, "window": window, "prize": 2.5}])
    order = inputs.read(text, name="orders.json").orders[0]
    assert (order.windows, order.prize) == (TWO, 2.5)


def test_rules_at_night_pass_midnight(inputs):
    order = inputs.order(NIGHT, window="22:30-23:00; 01:00-02:00", release="00:30")
    assert order.windows == ((22.5 * H, 23 * H), (25 * H, 26 * H))
    assert order.release == 24.5 * H
    cells = {"shift": "22:00-06:00", "break": "10; 20", "break_window": "02:00-03:00; 23:30-00:30"}
    breaks = fleet(inputs, cells).vehicles[0].breaks
    assert breaks == (Break(1200, 23.5 * H, 24.5 * H), Break(600, 26 * H, 27 * H))


def test_plain_numbers_in_the_plane(inputs):
    problem = inputs.read(
        "id,x,y,window,release,setup,collect,prize\na,1,1,10-20; 35-40,5,2,3,7\n",
        "id,x,y,capacity,cost per hour,max hours,max km,break,break_window\n"
        "V,0,0,9,2,80,70,5;6,30-40;50-60\n",
    )
    order, van = problem.orders[0], problem.vehicles[0]
    assert (order.windows, order.release, order.setup) == (((10, 20), (35, 40)), 5, 2)
    assert (order.collect, order.prize) == ((3,), 7)
    assert (van.cost_per_hour, van.max_duration, van.max_distance) == (2, 80, 70)
    assert van.breaks == (Break(5, 30, 40), Break(6, 50, 60))


@pytest.mark.parametrize(
    ("title", "text", "field", "value"),
    [
        ("release", "09:30", "release", 9.5 * H),
        ("Release time (min)", "570", "release", 9.5 * H),
        ("Готовность груза", "9:30", "release", 9.5 * H),
        ("setup", "5", "setup", 300),
        ("setup_seconds", "90", "setup", 90),
        ("Rüstzeit (Std)", "0.5", "setup", 1800),
        ("collect", "4", "collect", (4,)),
        ("Return weight", "4", "collect", (4,)),
        ("collect", "0", "collect", ()),
        ("prize", "£12.50", "prize", 12.5),
        ("Drop penalty", "30", "prize", 30),
    ],
)
def test_a_rule_of_an_order(inputs, title, text, field, value):
    order = inputs.order(**{title: text})
    assert (getattr(order, field), order.extra, inputs.warnings) == (value, (), [])


def test_what_is_collected_is_paired_as_a_demand_is(inputs):
    van = "id,lat,lon,capacity (kg),capacity_volume (m3),shift\nV,48.1,11.6,900,4,7-18\n"
    assert inputs.order(van, **{"collect (t)": 0.2, "collect_volume": "500 l"}).collect == (
        200,
        0.5,
    )
    assert inputs.order(van, collect_volume=1).collect == (0, 1)


@pytest.mark.parametrize(
    ("title", "text"),
    [
        *[("release", text) for text in ("1.15", "2", "v2.0.1", "2026-03-02", "yes")],
        ("setup", "yes"),
        ("setup", "wall mount"),
        ("collect", "£12.50"),
        ("collect", "yes"),
        ("collect_cash", "12"),
        ("prize", "teddy bear"),
    ],
)
def test_other_contents_stay_a_note_with_a_warning(inputs, title, text):
    plain = inputs.order()
    assert inputs.order(**{title: text}) == replace(plain, extra=((title, text),))
    assert inputs.warned(title, "has no effect")


def test_a_note_that_begins_like_a_rule_is_carried(inputs):
    assert inputs.order(collect_from="Gate 4").extra == (("collect_from", "Gate 4"),)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"window": "08:00-11:00; 10:00-12:00"}, "08:00-11:00 and 10:00-12:00 overlap"),
        ({"window": "08:00-09:00; 16:00-14:00"}, "column due2: the window closes at 14:00"),
        ({"window": "8-9; soon"}, '"soon" is not a range'),
        ({"window": "; ".join(f"{h}:00-{h}:30" for h in range(8, 17))}, "limit of 8"),
        ({"window": "8-9; 10-11", "ready2": "12:00"}, "differs from the column ready2"),
        ({"window": "8-9; 10-11", "release": "11:01"}, "after the last window closes at 11:00"),
        ({"kind": "pickup", "collect": 1}, "column collect: only a delivery"),
        ({"collect": -1}, "negative"),
        ({"setup": -1}, "negative"),
        ({"prize": -1}, "negative"),
        ({"prize": 5, "priority": 1}, "prize alone"),
        ({"setup (days)": 1}, "no unit that we know"),
        ({"window9": "8-9"}, "further time window"),
    ],
)
def test_a_contradiction_in_an_order_is_refused(inputs, cells, cause):
    with pytest.raises(InputError, match=cause):
        inputs.order(**cells)


@pytest.mark.parametrize(
    ("field", "value", "columns"),
    [
        ("cost_per_km", 1.125, "cost_per_km=€1.125|Kosten pro km=1.125|Coste por kilómetro=1.125"),
        ("cost_per_km", 1, "Cost per mile=1.609344|Cost (per mile)=$1.609344|cost_per_km=1/km"),
        ("cost_per_km", 2, "Стоимость за км=2|Coût par km=2 €|cost_per_km (€/km)=2"),
        ("cost_per_hour", 30, "cost_per_hour=30|Hourly rate=£30/h|Cost per minute=0.5"),
        ("cost_per_hour", 30, "Stundensatz=30|Coût par heure=30|Стоимость часа=30|Coste/hora=30"),
        ("max_duration", 8 * H, "max_duration=480|max_duration=8h|max_duration=8:00|max hours=8"),
        ("max_duration", 8 * H, "max_duration_s=28800|Max. Arbeitszeit (Std)=8|Heures max=8"),
        ("max_duration", 8 * H, "Duración máxima=480|Макс часов=8|MaxTotalTime=480"),
        ("max_driving", 4.5 * H, "max_driving=4h30|Max driving hours=4.5|max_travel_time=270"),
        ("max_driving", 4.5 * H, "Max. Lenkzeit=270|Temps de conduite max=4 h 30 min"),
        ("max_distance", 160.9344, "max distance (mi)=100|Max miles=100|max_distance=100 mi"),
        ("max_distance", 120, "max_distance_m=120000|range_km=120|Reichweite=120 km"),
        ("max_distance", 120, "Distance max=120|Макс пробег, км=120|max_distance (m)=120 km"),
        ("max_distance", inf, "max_distance=unlimited|max_distance=-"),
        ("max_stops", 20, "max_stops=20|MaxOrderCount=20|Max. Stopps=20|Paradas máximas=20"),
        ("speed_factor", 0.8, "speed_factor=0.8|speed_factor=80%|Speed factor (%)=80"),
        ("speed_factor", 0.8, "Geschwindigkeitsfaktor=0.8|Коэффициент скорости=0.8"),
    ],
)
def test_a_rule_of_a_vehicle(inputs, field, value, columns):
    for column in columns.split("|"):
        van = fleet(inputs, dict([column.split("=")])).vehicles[0]
        assert (column, getattr(van, field), van.fixed_cost) == (column, value, 0)
    assert inputs.warnings == []


@pytest.mark.parametrize(
    "cells",
    [
        {"break": "30", "break_window": "12:00-13:00"},
        {"break (h)": "0.5", "break_window (min)": "720-780"},
        {"Lunch duration": "0:30", "Lunch time": "12-1"},
        {"Pause (min)": "30", "Pausenfenster": "12 bis 13 Uhr"},
        {"Перерыв": "30 мин", "Окно перерыва": "12:00-13:00"},
        {"break": "30; 0", "break_window": "12:00-13:00; 15:00-16:00"},
    ],
)
def test_a_break(inputs, cells):
    assert (fleet(inputs, cells).vehicles[0].breaks, inputs.warnings) == ((LUNCH,), [])


@pytest.mark.parametrize("cells", [{"break": "yes"}, {"Lunch": "no"}, {"break": "1"}])
def test_a_break_of_yes_or_no_is_doubtful(inputs, cells):
    assert fleet(inputs, cells).vehicles[0].breaks == ()
    assert inputs.warned("has no effect", "break")


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"break": 30}, "row 2: column break_window: is empty"),
        ({"break": "", "break_window": "12:00-12:30"}, "needs the break's length"),
        ({"break": "12h", "break_window": "8-9"}, "longer than the shift"),
        ({"break": "30; 15", "break_window": "12-13"}, "has 1 window for 2 breaks"),
        ({"break": 30, "break_window": "14:00-13:00"}, "closes at 13:00, before it opens"),
        ({"break": 30, "break_window": "after 12:00"}, "has no end"),
        ({"break": "60; 15", "break_window": "12:00-12:10; 12:20-12:30"}, "cannot be over"),
        ({"break": 30, "break_window": "12-13", "Lunch": 45}, "could be the column break"),
        ({"Break start": "12:00", "Break end": "12:30"}, "break_window, like"),
        ({"cost_per_km": -1}, "negative"),
        ({"cost_per_hour": "-€5"}, "cost_per_hour"),
        ({"cost_per_hour": "5/km"}, "not a cost per hour"),
        ({"speed_factor": 0}, "is not from 0.01 to 10"),
        ({"speed_factor": 50}, "is not from 0.01 to 10"),
        ({"max_stops": 0}, "for no limit"),
        ({"max_stops": 2.5}, "not a whole number"),
        ({"max_distance": "9 kg"}, "not in km"),
        ({"max distance (yd)": 9}, '"yd" is no unit'),
        ({"max duration (days)": 1}, '"days" is no unit'),
        ({"cost_per_km (cents)": 45}, '"cents" is no unit'),
        ({"Max mileage": 90}, "give its unit"),
        ({"Max time": "17:00"}, "give its unit"),
        ({"Max trips": 2}, "looks like a limit"),
        ({"speed": 40}, "speed_factor"),
    ],
)
def test_a_contradiction_in_a_vehicle_is_refused(inputs, cells, cause):
    with pytest.raises(InputError, match=cause):
        fleet(inputs, cells)


def test_a_limit_that_looks_like_hours_is_told(inputs):
    assert fleet(inputs, {"max_duration": 8}).vehicles[0].max_duration == 480
    assert inputs.warned("write 8h")


def test_a_stated_rate_makes_the_problem_one_of_costs(inputs):
    assert fleet(inputs, {"cost_per_hour": 20}).states_rates
    assert not fleet(inputs, {"cost_per_hour": "", "max_stops": 3}).states_rates


@pytest.fixture
def ruled(inputs):
    van = {"id": "V", "lat": 48.1, "lon": 11.6, "capacity": 9, "shift": "7-18"}
    van |= {"cost_per_km": 0.3, "cost_per_hour": 0, "max_duration": "8h", "max_driving": "90 s"}
    van |= {"max_distance": 99.5, "max_stops": 4, "speed_factor": 2}
    van |= {"break": "30; 10", "break_window": "12-13; 15-16"}
    order = {"id": "a", "lat": 48.2, "lon": 11.5, "window": "8-10; 14-16", "release": "07:30"}
    return inputs.read(table(order | {"setup": 4, "collect": 2, "prize": 8}), table(van))


@pytest.mark.parametrize(
    ("cells", "windows"),
    [
        ({"name": "Elm"}, TWO),
        ({"window": "11-12"}, ((11 * H, 12 * H),)),
        ({"window": "9-10; 17-18"}, ((9 * H, 10 * H), (17 * H, 18 * H))),
        ({"window": "-"}, ((0, inf),)),
        ({"due": "17:00"}, (TWO[0], (14 * H, 17 * H))),
        ({"due": "12:00"}, TWO[:1]),
        ({"ready": "15:00"}, ((15 * H, 16 * H),)),
    ],
)
def test_a_change_of_windows(ruled, cells, windows):
    order = changed(ruled.orders[0], ruled, **cells)
    assert (order.time_windows, order.ready, order.due) == (windows, windows[0][0], windows[-1][1])
    assert (order.release, order.setup, order.collect, order.prize) == (7.5 * H, 240, (2,), 8)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"window2": "17-18"}, "give the first too"),
        ({"kind": "pickup"}, "only a delivery"),
        ({"collect_volume": "1"}, "no such capacity"),
    ],
)
def test_a_change_that_cannot_hold_is_refused(ruled, cells, cause):
    with pytest.raises(InputError, match=cause):
        changed(ruled.orders[0], ruled, **cells)


def test_a_dash_clears_each_rule_and_its_cell_brings_it_back(ruled):
    order, van = ruled.orders[0], ruled.vehicles[0]
    cells = order_rule_cells(ruled, order) | {"window": write_windows(ruled, order.windows)}
    bare = changed(order, ruled, **dict.fromkeys(cells, "-"))
    assert not any(order_rule_cells(ruled, bare).values())
    assert changed(bare, ruled, **cells) == order

    def parse(cells, base):
        return parse_vehicle(cells, ruled.geometry, dimensions_of(ruled), base)

    cells = vehicle_rule_cells(ruled, van)
    bare = parse(dict.fromkeys(cells, "-"), van)
    assert not any(vehicle_rule_cells(ruled, bare).values())
    assert parse(cells, bare) == parse({}, van) == van
    assert parse({"break": "45; 10"}, van).breaks[0] == LUNCH._replace(duration=2700)


def test_a_table_of_requests_holds_the_rules_of_both(inputs, ruled):
    text = "action,id,window,collect,max hours,break\nupdate,a,9-10;11-12,-,,\nvehicle,V,,,6,-\n"
    update, vehicle = (row.cells for row in read_requests(inputs.write("r.csv", text), ruled))
    order = parse_order(update, ruled, ruled.orders[0])
    assert (order.windows, order.collect) == (((9 * H, 10 * H), (11 * H, 12 * H)), ())
    van = parse_vehicle(vehicle, ruled.geometry, dimensions_of(ruled), ruled.vehicles[0])
    assert (van.max_duration, van.breaks) == (6 * H, ())


@pytest.mark.parametrize(
    ("cells", "rest", "warning"),
    [
        ({"break": 30, "break_window": "19:00-20:00"}, (1800, 19 * H, 20 * H), "outside the shift"),
        ({"break": 0.5, "break_window": "12:00-13:00"}, (30, 12 * H, 13 * H), "write 0.5h"),
        ({"Lunch": "12:00-12:30"}, (1800, 12 * H, 12 * H), "that whole time"),
        ({"Обед": "12:00-12:30"}, (1800, 12 * H, 12 * H), "that whole time"),
    ],
)
def test_an_odd_break_is_read_with_a_warning(inputs, cells, rest, warning):
    assert fleet(inputs, cells).vehicles[0].breaks == (Break(*rest),)
    assert inputs.warned(warning)
