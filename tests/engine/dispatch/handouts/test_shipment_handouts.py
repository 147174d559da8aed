from dataclasses import replace

import pytest

from engine.dispatch.handouts.leftovers import write_leftovers
from engine.dispatch.handouts.report import read_report
from engine.dispatch.handouts.sheets import sheet_text
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem

ORDERS = "id,x,y,demand,from_x,from_y,from_window,from_address\ns,30,0,4,10,0,0-50,1 Mill Lane\n"


@pytest.fixture
def read(tmp_path):
    (tmp_path / "fleet.csv").write_text("id,x,y,capacity\nVan,0,0,9\n")
    (tmp_path / "orders.csv").write_text(ORDERS)
    options = ReadOptions(fleet=tmp_path / "fleet.csv")
    return lambda name: read_problem(tmp_path / name, options, print)


@pytest.fixture
def day(stored, read):
    """The van collects s at 10, and delivers it at 30."""
    return stored(read("orders.csv"))


@pytest.fixture
def left_over(day, read, tmp_path):
    def orders(warn=print):
        write_leftovers(day.folder, tmp_path / "left.csv", warn=warn)
        return read("left.csv").orders

    return orders


def test_a_shipment_is_two_stops_and_one_order_left_over(day, read, left_over):
    total = read_report(day.folder).total
    assert (total.planned_stops, total.to_do, total.left_over) == (2, 2, 1)
    assert left_over() == read("orders.csv").orders
    day.at(100)
    total = read_report(day.folder).total
    assert (total.assumed, total.left_over, left_over()) == (2, 0, ())


def test_a_collected_shipment_is_not_collected_again_tomorrow(day, left_over):
    day.at(30)
    day.ask("fail", id="s", part="delivery", reason="shut")
    warnings = []
    [order] = left_over(warnings.append)
    assert (order.origin, order.extra) == (None, ())
    assert any("already collected" in text for text in warnings)
    sheet = sheet_text(day.folder, "Van")
    assert "Still on board, for no stop: 4" in sheet and "s (delivery): failed: shut" in sheet
    assert "loading list: nothing" in sheet


def test_a_pickup_that_failed_keeps_the_senders_window_for_tomorrow(day, read, left_over):
    day.at(10)
    day.ask("fail", id="s", part="pickup", ready="100", due="120")
    assert left_over() == read("orders.csv").orders
    assert "s (pickup): failed" in sheet_text(day.folder, "Van")


def test_the_report_prices_driving_service_and_legs(stored, read):
    problem = read("orders.csv")
    rates = {"cost_per_driving_hour": 2 * problem.hour, "cost_per_service_hour": 3 * problem.hour}
    van, order = replace(problem.vehicles[0], **rates), replace(problem.orders[0], service=5)
    tolls = {van.profile: problem.travel}
    day = stored(replace(problem, orders=(order,), vehicles=(van,), leg_costs=tolls))
    day.at(100)
    total = read_report(day.folder).total
    assert total.planned_cost == total.cost == 60 + 2 * 60 + 3 * 5 + 60


def test_a_breakdown_strands_a_collected_shipment_once(day):
    day.at(15)
    day.ask("breakdown", vehicle="Van")
    sheet = sheet_text(day.folder, "Van")
    assert "Still on board, for no stop: 4" in sheet and sheet.count("s (4): stranded") == 1
