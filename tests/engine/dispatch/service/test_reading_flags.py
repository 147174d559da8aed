from dataclasses import replace

import pytest

from engine.dispatch.requests.types import Request
from engine.dispatch.service.open import open_day
from engine.dispatch.service.reopen import reopen
from engine.formats.read_options import ReadOptions


@pytest.fixture
def tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text("id,x,y,demand\na,10,0,1\n")
    (tmp_path / "fleet.csv").write_text("id,x,y,capacity\nA,0,0,5\nB,0,0,5\nC,0,0,5\n")
    return tmp_path / "orders.csv", tmp_path / "fleet.csv"


def test_a_changed_fleet_file_is_applied_to_a_resumed_day(running, tables, options):
    orders, fleet = tables
    options = replace(options, read=ReadOptions(fleet=fleet))
    day = running(opened=open_day(orders, options))
    assert day.submit(Request.of("vehicle", id="A", capacity=7)).result().accepted
    day.stop(None)
    fleet.write_text("id,x,y,capacity,count\nA,0,0,5,\nB,0,0,9,\nVan,1,1,3,2\n")
    options = replace(options, read=ReadOptions(fleet=fleet, shift="0-100"))
    day = running(opened=open_day(options.folder, options))
    day.ready.wait()
    capacities = {vehicle.id: vehicle.capacity[0] for vehicle in day.snapshot.problem.vehicles}
    assert capacities == {"A": 7, "B": 9, "C": 5, "Van 1": 3, "Van 2": 3}
    log = "\n".join(event.text for event in day.snapshot.events)
    assert "no longer lists C" in log
    assert "--shift cannot change a day" in log


def test_the_next_orders_get_the_same_fleet_even_after_a_resume(running, tables, options):
    orders, fleet = tables
    running(opened=open_day(orders, replace(options, read=ReadOptions(fleet=fleet)))).stop(None)
    day = running(opened=open_day(options.folder, options))
    (following := orders.with_name("next.csv")).write_text("id,x,y\nz,1,1\n")
    problem = running(opened=reopen(options, following, None, day)).snapshot.problem
    assert (list(problem.order_by_id), list(problem.vehicle_by_id)) == (["z"], ["A", "B", "C"])
