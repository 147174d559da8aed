import json

import pytest

from engine.formats.read_problem import read_problem
from engine.model.problem import Kind, Order, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import CLOSED, Place

MIDNIGHT = 1_772_409_600


def vroom(job=(), vehicle=(), **top):
    """One job and one vehicle, with the given fields changed."""
    vehicle = {"id": 1, "start": [11.6, 48.1], "capacity": [9, 4], **dict(vehicle)}
    job = {"id": 7, "location": [11.5, 48.2], **dict(job)}
    return json.dumps({"vehicles": [vehicle], "jobs": [job], **top})


def test_the_fields_that_our_model_has(inputs):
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


def test_tables_named_jobs_and_vehicles_are_tables(inputs):
    place = {"id": "a", "lat": 48.1, "lon": 11.6}
    problem = inputs.read(json.dumps({"jobs": [place], "vehicles": [place]}), None)
    assert problem.orders[0].place == problem.vehicles[0].start == Place(11.6, 48.1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (vroom(vehicle={"start": None}), "start and end are both missing"),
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
