import re
from dataclasses import replace

import pytest

from engine.experiments.best_known import Record, read_best_known
from engine.experiments.routing_instances import generate_problem
from engine.formats.read_problem import read_problem
from engine.genetic.settings import Objective
from engine.model.errors import InputError
from engine.model.travel import PlaneTravel, Rounding


def named(name, orders=100, rounding=Rounding.DIMACS):
    return replace(generate_problem(orders), name=name, travel=PlaneTravel(rounding))


def test_solomons_records_have_the_published_totals():
    known = read_best_known().rows.items()
    rows = [row for name, row in known if re.fullmatch(r"(RC|R|C)\d{3}", name)]
    assert len(rows) == 56
    assert sum(row["fleet_vehicles"] for row in rows) == 405
    assert sum(row["fleet_distance"] for row in rows) == pytest.approx(57_187, abs=1)


def test_no_fleet_record_is_shorter_than_the_distance_record():
    for name, row in read_best_known().rows.items():
        if {"distance", "fleet_distance"} <= row.keys():
            assert row["fleet_distance"] >= row["distance"] * 0.999, name


def test_a_record_holds_for_one_size_and_rounding():
    best = read_best_known()
    assert best.find(named("r101")).distance == 1637.7
    assert best.find(named("R101", orders=25)) is None
    assert best.find(named("R101", rounding=Rounding.EXACT)) is None
    assert best.find(named("R101"), Objective.FLEET) is None
    fleet = best.find(named("R101", rounding=Rounding.EXACT), Objective.FLEET)
    assert fleet == Record(1650.8, 19, Rounding.EXACT)


def test_a_users_cells_win_and_the_rest_stay(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("My records\n\nInstance,Distance\nR101,1600\n")
    assert read_best_known(path).find(named("R101")) == Record(1600, None, Rounding.DIMACS)


@pytest.mark.parametrize(
    ("text", "message"),
    [("instance,distance\nR101,low\n", "row 2, column distance"), ("a,b\n1,2\n", "need the col")],
)
def test_a_bad_table_is_refused(tmp_path, text, message):
    (tmp_path / "mine.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_best_known(tmp_path / "mine.csv")


def test_li_and_lims_records_have_the_published_totals():
    known = read_best_known().rows.items()
    rows = [row for name, row in known if re.fullmatch(r"PDPTW/L[RC]+\d{3}", name)]
    assert (len(rows), sum(row["fleet_vehicles"] for row in rows)) == (56, 402)
    assert sum(row["fleet_distance"] for row in rows) == pytest.approx(58_060, abs=1)


def test_a_name_that_stands_in_several_families_gets_its_own_record(public_data):
    files = ("MDVRPTW/PR11A", "SDVRPTW/PR11A", "PCVRPTW/C1_10_1")
    problems = [read_problem(public_data / "families" / f"{file}.vrp") for file in files]
    records = [read_best_known().find(problem, Objective.COST) for problem in problems]
    assert [round(record.distance, 1) for record in records] == [6655.5, 9807.7, 24539.1]
