import json
from math import inf

import pytest

from engine.formats.read_problem import read_problem
from engine.model.order import Origin, TypeTimes
from engine.model.problem import Break, Geometry, Kind, Order, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import CLOSED, Place
from engine.model.units import show_distance

MIDNIGHT = 1_772_409_600
SECONDS, METRES = [[0, 1800], [1800, 0]], [[0, 20_000], [20_000, 0]]
SHIPMENT = {
    "pickup": {"id": 7, "location": [11.5, 48.3], "service": 60, "time_windows": [[5, 9], [1, 3]]},
    "delivery": {"id": 8, "location": [11.4, 48.3], "setup": 9, "service_per_type": {"van": 30}},
    "amount": [2, 1],
}


def vroom(job=(), vehicle=(), **top):
    """One job and one vehicle, with the given fields changed."""
    vehicle = {"id": 1, "start": [11.6, 48.1], "capacity": [9, 4], **dict(vehicle)}
    job = {"id": 7, "location": [11.5, 48.2], **dict(job)}
    return json.dumps({"vehicles": [vehicle], "jobs": [job], **top})


def on_matrix(job=(), vehicle=(), **matrices):
    job, vehicle = {"location_index": 1, **dict(job)}, {"start_index": 0, **dict(vehicle)}
    return vroom(job, vehicle, matrices={"car": {"durations": SECONDS, **matrices}})


def test_the_plainest_fields(inputs):
    job = {
        "description": "Deli",
        "delivery": [3, 1],
        "service": 300,
        "skills": [2],
        "priority": 5,
        "time_windows": [[100, 900]],
        "setup": 0,
    }
    vehicle = {
        "end": [11.7, 48.0],
        "skills": [2],
        "time_window": [50, 2000],
        "costs": {"fixed": 7},
        "breaks": [],
    }
    problem = inputs.read(vroom(job, vehicle), None)
    skills = frozenset("2")
    assert problem.orders == (
        Order("7", Place(11.5, 48.2), (3, 1), Kind.DELIVERY, 100, 900, 300, 5, skills, name="Deli"),
    )
    assert problem.vehicles == (
        Vehicle("1", Place(11.6, 48.1), Place(11.7, 48.0), (9, 4), 50, 2000, 7, skills),
    )


def test_the_published_example(public_data):
    problem = read_problem(public_data / "vroom" / "example_2.json")
    assert schedule(problem, {"0": (("1414", "1515"),)}).distance == 5461


@pytest.mark.parametrize("closed", [None, 4294967295])
def test_a_matrix_with_decimals_and_a_closed_leg(inputs, closed):
    matrices = {"car": {"durations": [[0, 312.4], [closed, 0]], "distances": [[0, 2500], [9, 0]]}}
    problem = inputs.read(vroom({"location_index": 1}, {"start_index": 0}, matrices=matrices), None)
    start, place = problem.vehicles[0].start, problem.orders[0].place
    assert (problem.travel.leg(start, place), problem.travel.leg(place, start)) == (
        (2.5, 312.4),
        CLOSED,
    )


def test_epoch_seconds_become_times_of_day(inputs):
    window = [MIDNIGHT + 30_000, MIDNIGHT + 90_000]
    problem = inputs.read(vroom({"time_windows": [window]}, {"time_window": window}), None)
    assert (problem.orders[0].ready, problem.vehicles[0].shift_end) == (30_000, 90_000)
    assert inputs.warned("UTC")


def test_a_shipment_may_share_an_id_with_a_job(inputs):
    job, shipment = inputs.read(vroom(shipments=[SHIPMENT]), None).orders
    assert (job.id, shipment.id, shipment.extra) == ("7", "s7", (("delivery.id", "8"),))
    assert shipment.origin == Origin(Place(11.5, 48.3), ((1, 3), (5, 9)), 60)
    assert (shipment.demand, shipment.by_type) == ((2, 1), (TypeTimes("van", 30, 9),))


def test_breaks_limits_and_an_open_start(inputs):
    breaks = [{"id": 1, "time_windows": [[50, 60]]}, {"id": 2, "service": 9, "max_load": [1, 2]}]
    limits = {"max_tasks": 3, "max_travel_time": 900, "max_distance": 2500}
    vehicle = {"start": None, "end": [11.6, 48.1], "breaks": breaks, **limits}
    (read,) = inputs.read(vroom(vehicle=vehicle), None).vehicles
    assert read.breaks == (Break(9, 0, inf, max_load=(1, 2)), Break(0, 50, 60))
    assert (read.max_stops, read.max_driving, read.max_distance) == (3, 900, 2.5)
    assert read.first_place is None


@pytest.mark.parametrize(
    ("amounts", "vroom_costs", "read"),
    [
        ({"amount": [4, 0]}, False, (Kind.DELIVERY, (4, 0), ())),
        ({"amount": [4, 0], "pickup": [3, 0]}, False, (Kind.PICKUP, (3, 0), ())),
        ({"amount": [4, 0], "pickup": [0, 0]}, False, (Kind.DELIVERY, (4, 0), ())),
        ({"amount": [4, 0], "pickup": [0, 0]}, True, (Kind.PICKUP, (0, 0), ())),
        ({"delivery": [4, 0], "pickup": [0, 1]}, False, (Kind.DELIVERY, (4, 0), (0, 1))),
    ],
)
def test_a_jobs_amounts(inputs, amounts, vroom_costs, read):
    (order,) = inputs.read(vroom(amounts), None, vroom_costs=vroom_costs).orders
    assert (order.kind, order.demand, order.collect) == read


@pytest.mark.parametrize("place", [{}, {"location": None}], ids=["located", "not located"])
@pytest.mark.parametrize(
    ("costs", "vroom_costs", "cost"),
    [({"fixed": 600}, True, 2400), ({"per_hour": 0, "per_km": 7, "fixed": 600}, False, 740)],
)
def test_vrooms_costs(inputs, place, costs, vroom_costs, cost):
    content = on_matrix(place, {"costs": costs}, distances=METRES).replace('"location": null, ', "")
    problem = inputs.read(content, None, vroom_costs=vroom_costs)
    assert schedule(problem, {"1": (("7",),)}).cost == pytest.approx(cost)
    assert inputs.warnings == []


def test_a_file_without_rates_is_planned_by_distance_with_a_warning(inputs):
    problem = inputs.read(on_matrix((), {"costs": {"fixed": 600}}, distances=METRES), None)
    assert schedule(problem, {"1": (("7",),)}).cost == 620
    assert inputs.warned("least distance", "costs.fixed counts as kilometres", "--format vroom")


def test_durations_alone_keep_their_coordinates_and_are_no_kilometres(inputs):
    problem = inputs.read(on_matrix(), None)
    assert problem.geometry == Geometry.EARTH
    assert show_distance(problem, schedule(problem, {"1": (("7",),)}).distance) == "1,800.0"
    assert inputs.warnings == []
    assert inputs.read(on_matrix({"location": [35, 17]}), None).geometry == Geometry.PLANE


def test_an_end_without_coordinates_has_those_of_its_row_or_there_is_no_map(inputs):
    problem = inputs.read(on_matrix((), {"end_index": 0}, distances=METRES), None)
    assert problem.vehicles[0].end == Place(11.6, 48.1, 0)
    three = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    problem = inputs.read(on_matrix((), {"end_index": 2}, durations=three, distances=three), None)
    assert problem.geometry == Geometry.NONE


def test_matrices_win_over_the_older_matrix(inputs):
    content = json.loads(on_matrix()) | {"matrix": [[0, 5], [5, 0]]}
    assert schedule(inputs.read(json.dumps(content), None), {"1": (("7",),)}).distance == 1800
    assert inputs.warned("matrix is not used")


def test_other_keys_are_carried_along_with_one_warning(inputs):
    content = vroom({"address": "1 Elm Row", "client_id": 7}, {"startDescription": "Yard"})
    assert inputs.read(content, None).orders[0].extra == (
        ("address", "1 Elm Row"),
        ("client_id", "7"),
    )
    assert len(inputs.warnings) == 1
    assert inputs.warned('"address"', '"client_id"', '"startDescription"')


def test_with_vrooms_meaning_a_misspelt_key_is_a_warning(inputs):
    assert inputs.read(vroom({"servise": 60}), None, vroom_costs=True).orders[0].service == 0
    assert inputs.warned('"servise" (is it service?)')


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (vroom(vehicle={"profile": "bike"}), 'the profile "bike" is not used'),
        (vroom({"delivery": [9, 9]}, {"capacity": None}), "vehicle 1 has no capacity"),
        (
            vroom({"priority": 5}, shipments=[SHIPMENT | {"priority": 4}]),
            "priorities are not summed",
        ),
        (on_matrix(durations=[[7, 1], [1, 0]]), "diagonal of matrices.car.durations"),
        (vroom(vehicle={"steps": [{"type": "job", "id": 7, "service_at": 5}]}), "plan mode"),
    ],
    ids=lambda value: value[-24:],
)
def test_warnings(inputs, content, warning):
    inputs.read(content, None)
    assert inputs.warned(warning)


def test_a_vehicle_without_a_shift_can_leave_before_the_first_midnight(inputs):
    content = on_matrix({"time_windows": [[MIDNIGHT, MIDNIGHT + 60]]})
    problem = inputs.read(content, None, vroom_costs=True)
    (stop,) = schedule(problem, {"1": (("7",),)}).routes[0].stops
    assert problem.epoch + stop.start == MIDNIGHT


def test_tables_named_jobs_and_vehicles_are_tables(inputs):
    place = {"id": "a", "lat": 48.1, "lon": 11.6}
    problem = inputs.read(json.dumps({"jobs": [place], "vehicles": [place]}), None)
    assert problem.orders[0].place == problem.vehicles[0].start == Place(11.6, 48.1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (vroom(vehicle={"start": None}), "start and end are both missing"),
        (vroom({"time_windows": [5, 9]}), "time_windows must be a list of windows: [[start, end]]"),
        (vroom({"time_windows": [[MIDNIGHT * 1000] * 2]}), "looks like milliseconds"),
        (on_matrix(durations=[]), "matrices.car.durations is empty"),
        (on_matrix((), {"profile": "bike"}), "matrices.bike.durations is missing"),
        (on_matrix((), {"costs": {"per_km": 1}}), "costs.per_km needs distances"),
        (on_matrix((), {"max_distance": 1}), "max_distance needs distances"),
        (vroom(shipments=[{"amount": [1, 1]}]), "shipments[0]: pickup is missing"),
        (vroom(shipments=[SHIPMENT] * 2), "shipments[1]: delivery.id 8 is also in"),
        (
            vroom({"skills": [1]}, {"steps": [{"type": "job", "id": 7}]}),
            "the steps break a rule: vehicle 1 lacks the skill 1",
        ),
        (vroom({"servise": 60}), "is it service?"),
        (vroom({"delivery": [1]}), "delivery has 1 number; 2 expected"),
        (vroom({"location": [48.1, 11.6]}), "swapped"),
        (vroom({"service": True}), 'service: "true" is not a number'),
        (vroom(matrix=[[0, 1], [1]]), "matrix, row 2: has 1 figure; 2 x 2 is expected"),
        (
            vroom({"location_index": 2}, {"start_index": 0}, matrix=[[0, 1], [1, 0]]),
            "location_index is 2, and must be from 0 to 1",
        ),
        (
            vroom({"time_windows": [[28800, 36000]]}, {"time_window": [MIDNIGHT, MIDNIGHT + 9]}),
            "vehicle 1 is in epoch seconds, and the window of order 7 in seconds since midnight",
        ),
    ],
    ids=lambda value: value[-24:],
)
def test_refusals(inputs, content, message):
    assert message in inputs.refusal(content, None)
