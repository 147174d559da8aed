"""Breaks, several windows, collections, prizes and costs in each export."""

import csv
import json
from dataclasses import replace

import openpyxl
import pytest

from engine.formats.exports import export_plan
from engine.formats.exports.summary import headline, plan_figures, waiting_advice
from engine.formats.plans.check import check_plan_file
from engine.formats.plans.plan_json import dump_plan, load_plan
from engine.model.errors import InputError
from engine.model.policy import Policy
from engine.model.problem import Break, Kind, Order, Problem, Vehicle
from engine.model.schedule import schedule
from engine.model.travel import Place, PlaneTravel

TRIPS = {"van": (("a", "b"),)}


@pytest.fixture
def problem():
    """a at 10, a break from 12 to 17, b at 60, a break from 64 to 66, and home at 86."""
    first = Order("a", Place(10, 0), (3,), Kind.DELIVERY, due=10, service=2, collect=(1,))
    second = Order("b", Place(20, 0), (2,), Kind.DELIVERY, setup=4, extra=(("Prize", "cup"),))
    orders = (
        first,
        second.with_windows([(1, 5), (60, 60)]),
        Order("far", Place(-30, 0), (1,), prize=7),
        Order("huge", Place(1, 0), (99,), prize=100),
    )
    breaks = (Break(5, 12, 12), Break(2, 64, 64))
    van = Vehicle("van", Place(0, 0), Place(0, 0), (10,), breaks=breaks, cost_per_km=2)
    return Problem("rules", orders, (van,), PlaneTravel(), default_kind=Kind.DELIVERY)


@pytest.fixture
def written(problem, tmp_path):
    def write(extension):
        export_plan(path := tmp_path / f"plan.{extension}", problem, schedule(problem, TRIPS))
        return path

    return write


def test_the_summary_tells_hours_cost_and_the_two_kinds_of_orders_left_out(problem):
    assert headline(problem, schedule(problem, TRIPS)) == (
        "distance 40.0, 1 vehicle, 2 stops, 1 unplanned, 1 optional left out; "
        "time 86.0, of which 33.0 waiting; cost 187.00"
    )


def test_waiting_earns_advice_only_while_it_is_free(problem):
    figures = plan_figures(problem, schedule(problem, TRIPS))
    assert waiting_advice(problem, figures).startswith("38% of the hours are waiting")
    assert not waiting_advice(problem, figures._replace(waiting=5))
    assert not waiting_advice(replace(problem, policy=Policy(hour_cost=1)), figures)


def test_json_has_cost_and_breaks_and_reads_back(problem, written):
    content = json.loads(written("json").read_text())
    assert content["cost"] == 187
    assert content["routes"][0]["breaks"] == [
        {"start": 12, "finish": 17},
        {"start": 64, "finish": 66},
    ]
    assert load_plan(content) == schedule(problem, TRIPS)
    del content["routes"][0]["breaks"][0]["finish"]
    with pytest.raises(InputError, match=r"routes\[0\].breaks\[0\] needs a start"):
        load_plan(content)


def test_check_recomputes_the_cost_and_misses_no_break(problem, tmp_path):
    def check(content):
        (path := tmp_path / "plan.json").write_text(json.dumps(content))
        return check_plan_file(problem, path, warnings.append)

    content, warnings = dump_plan(schedule(problem, TRIPS)), []
    bare = {"vehicle": "van", "stops": [{"id": "a"}, {"id": "b"}]}
    assert check(content).cost == check(content | {"routes": [bare]}).cost == 187
    assert not warnings
    assert check(content | {"cost": 150}).feasible and "150, not 187" in warnings[0]
    content["routes"][0]["breaks"].pop(0)
    assert "takes no break of 5" in check(content).violations[0]


def test_csv_keeps_one_row_an_order(written):
    with written("csv").open(encoding="utf-8-sig", newline="") as file:
        a, b, far, _ = csv.DictReader(file)
    assert (a["collect"], a["load"], a["break_before"], a["windows"]) == ("1", "3", "", "")
    assert (b["ready"], b["due"], b["windows"], b["setup"]) == ("1", "60", "1-5; 60-60", "4")
    assert (b["break_before"], b["break_after"]) == ("12-17", "64-66")
    assert (b["Prize"], far["prize (plan)"]) == ("cup", "7")


def test_a_workbook_has_breaks_in_their_places_and_costs(written):
    book = openpyxl.load_workbook(written("xlsx"))
    assert [row[2] or row[3] for row in book["van"].values][1:] == ["a", "Break", "b", "Break"]
    header, van, *_ = book["Summary"].values
    assert list(zip(header, van, strict=True))[-3:] == [
        ("working", 86),
        ("waiting", 33),
        ("cost", 80),
    ]


@pytest.mark.parametrize("extension", ["txt", "html"])
def test_a_sheet_has_it_all_in_driving_order(written, extension):
    text = written(extension).read_text().replace("<br>", " ")
    parts = ["Deliver 3, collect 1", "until 17", "1-5 or 60-60", "until 66", "End of the day"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
