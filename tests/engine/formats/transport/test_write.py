import csv
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from engine.experiments.transport_costs import Costs
from engine.experiments.transport_tables import generate_table
from engine.formats.transport.read import read_transport
from engine.formats.transport.write import export_solution, write_table
from engine.model.errors import InputError
from engine.transport.solve import solve_transport
from tests.engine.transport.tables import table_of

TABLE = replace(table_of([5, 5], [7], [[1], [2.5]]), sources=("=1+1", "0017"))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".txt"])
def test_a_written_table_reads_back_the_same(tmp_path, suffix):
    table = generate_table(4, 6, Costs.PLANE, closed=0.4, charges=True)
    again = read_transport(*write_table(tmp_path / f"table{suffix}", table))
    for field in ("supplies", "demands", "costs"):
        assert np.array_equal(getattr(again, field), getattr(table, field))
    assert np.array_equal(again.charges, table.charges * np.isfinite(table.costs))


def test_csv_lists_the_flows_and_then_what_stays(tmp_path):
    export_solution(path := tmp_path / "plan.csv", TABLE, solve_transport(TABLE))
    assert list(csv.reader(path.read_text().splitlines())) == [
        ["from", "to", "amount", "unit_cost", "charge", "cost", "unshipped", "unmet"],
        ["'=1+1", "D1", "5", "1", "0", "5", "", ""],
        ["0017", "D1", "2", "2.5", "0", "5", "", ""],
        ["0017", "", "0", "", "", "0", "3", ""],
    ]


def test_a_workbook_keeps_names_as_text(tmp_path):
    export_solution(path := tmp_path / "plan.xlsx", TABLE, solve_transport(TABLE))
    book = openpyxl.load_workbook(path)
    assert list(book["Amounts"].values)[1:] == [("=1+1", 5, 0), ("0017", 2, 3), ("unmet", 0, None)]
    assert book["Flows"]["A2"].data_type == "s"
    assert dict(book["Summary"].values)["cost"] == 10


def test_an_input_is_never_overwritten(tmp_path):
    (path := tmp_path / "table.csv").write_text("mine")
    with pytest.raises(InputError, match="is an input"):
        export_solution(path, TABLE, solve_transport(TABLE), [path])
    assert path.read_text() == "mine"
