from dataclasses import replace

import pytest

from engine.experiments.best_known import Record, read_best_known
from engine.experiments.routing_instances import generate_problem
from engine.genetic.settings import Objective
from engine.model.errors import InputError
from engine.model.travel import PlaneTravel, Rounding


def named(name, orders=100, rounding=Rounding.DIMACS):
    return replace(generate_problem(orders), name=name, travel=PlaneTravel(rounding))


def test_solomons_records_have_the_published_totals():
    rows = [row for row in read_best_known().rows.values() if row["orders"] == 100]
    assert len(rows) == 56
    assert sum(row["fleet_vehicles"] for row in rows) == 405
    assert sum(row["fleet_distance"] for row in rows) == pytest.approx(57_187, abs=1)


def test_no_fleet_record_is_shorter_than_the_distance_record():
    for name, row in read_best_known().rows.items():
        assert row.get("fleet_distance", row["distance"]) >= row["distance"] * 0.999, name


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
