"""Our own answers, held against the request's raw JSON and not against the model."""

import pytest

import engine
from tests.engine.formats.vroom.random_requests import random_request


def starts_in_a_window(step, record):
    start = step["arrival"] + step["waiting_time"]
    return any(a <= start <= b for a, b in record.get("time_windows", [[0, start]]))


def holds(limit, load):
    return all(held <= most for held, most in zip(load, limit, strict=False))


def assert_keeps_every_rule(request, route):
    vehicle, steps = request["vehicles"][route["vehicle"]], route["steps"]
    records = {("job", job["id"]): job for job in request["jobs"]}
    records |= {("break", one["id"]): one for one in vehicle.get("breaks", [])}
    for shipment in request["shipments"]:
        records |= {(k, shipment[k]["id"]): shipment | shipment[k] for k in ("pickup", "delivery")}
    durations = request["matrices"][vehicle["profile"]]["durations"]
    slowness = round(100 / vehicle.get("speed_factor", 1)) / 100
    row, driven, free = steps[0]["location_index"], 0, steps[0]["arrival"]
    for before, step in zip([steps[0], *steps], steps, strict=False):
        record = records.get((step["type"], step.get("id")), {})
        assert step["arrival"] - free == step["duration"] - before["duration"] >= 0
        assert starts_in_a_window(step, record)
        assert holds(vehicle.get("capacity", []), step.get("load", []))
        assert holds(record.get("max_load", []), step.get("load", []))
        assert set(record.get("skills", [])) <= set(vehicle.get("skills", []))
        usual = record.get("service", 0)
        assert step["service"] == record.get("service_per_type", {}).get(vehicle.get("type"), usual)
        if step["type"] != "break":
            driven += durations[row][row := step["location_index"]] * slowness
            # As in VROOM, a fraction of a second is lost with each wait.
            waits = sum(bool(each["waiting_time"]) for each in steps)
            assert step["duration"] == pytest.approx(driven, abs=1 + waits)
        free = step["arrival"] + step["waiting_time"] + step["setup"] + step["service"]
    opens, closes = vehicle.get("time_window", [0, free])
    assert opens <= steps[0]["arrival"] <= free <= closes
    breaks = [step["id"] for step in steps if step["type"] == "break"]
    assert sorted(breaks) == sorted(one["id"] for one in vehicle.get("breaks", []))
    assert len(steps) - len(breaks) - 2 <= vehicle.get("max_tasks", len(steps))
    assert route["duration"] <= vehicle.get("max_travel_time", free)
    assert route.get("distance", 0) <= vehicle.get("max_distance", 1e9)


@pytest.mark.filterwarnings("ignore:request. (amount|costs.per_km)")
@pytest.mark.parametrize("seed", range(100, 106))
def test_an_answer_keeps_every_rule_and_names_every_task(seed):
    request = random_request(seed)
    answer = engine.solve_vroom(request, generations=1, population=4, workers=1)
    for route in answer["routes"]:
        assert_keeps_every_rule(request, route)
    steps = [step for route in answer["routes"] for step in route["steps"][1:-1]]
    tasks = [(s["type"], s["id"]) for s in steps + answer["unassigned"] if s["type"] != "break"]
    assert len(tasks) == len(set(tasks)) == len(request["jobs"]) + 2 * len(request["shipments"])
