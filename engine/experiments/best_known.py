"""The best values known for the standard instances.

`best_known.csv` holds published facts, whose credit goes to those who found and keep them:

- `distance`, for Solomon's and Gehring and Homberger's instances with legs cut to one decimal:
  the contributors to CVRPLIB and to the 12th DIMACS Implementation Challenge.
- `fleet_vehicles` and `fleet_distance`, with exact legs: the contributors to SINTEF's tables.
- `distance` for the ORTEC days: the EURO Meets NeurIPS 2022 competition (CC BY-NC 4.0).
- `distance` for the X instances of Uchoa et al.: the contributors to CVRPLIB.
- Rows of the family PDPTW, for Li and Lim's instances: the contributors to SINTEF's tables.
- `cost` in the other families: the contributors to PyVRP's collection of instances.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from engine.formats.files.row_errors import Faults
from engine.formats.sheets.read import read_sheets
from engine.formats.values.numbers import parse_amount, parse_whole
from engine.genetic.settings import Objective
from engine.model.costs import has_prices
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.settings import Rule
from engine.model.travel import PlaneTravel, Rounding

_SHIPPED = Path(__file__).with_suffix(".csv")
_PLAIN_FAMILIES = ("", "CVRP", "VRPTW")
_ANY_FAMILY = "*"
_COLUMNS = {
    "orders": parse_whole,
    "round": lambda text: Rule("", Rounding).parse("round", text),
    "distance": parse_amount,
    "cost": parse_amount,
    "fleet_vehicles": parse_whole,
    "fleet_distance": parse_amount,
}


class Record(NamedTuple):
    distance: float
    """Or the cost, for that objective."""
    vehicles: int | None = None
    """Only a record for the fleet objective has it."""
    rounding: Rounding | None = None
    """The legs that it was set with; None where the file gives them, or any will do."""

    def holds_for(self, problem: Problem) -> bool:
        travel = problem.travel
        return not isinstance(travel, PlaneTravel) or self.rounding in (None, travel.rounding)


@dataclass(frozen=True)
class BestKnown:
    rows: Mapping[str, Mapping[str, Any]]

    def find(self, problem: Problem, objective: Objective = Objective.DISTANCE) -> Record | None:
        """Records under two roundings must never be mixed, so another rounding's is not given."""
        record = self.under_any_rounding(problem, objective)
        return record if record and record.holds_for(problem) else None

    def under_any_rounding(self, problem: Problem, objective: Objective) -> Record | None:
        name = problem.name.upper()
        row = self.rows.get(name, {})
        if problem.benchmark:
            own, given = (f"{family}/{name}" for family in (problem.benchmark.family, _ANY_FAMILY))
            row = {**self.rows.get(own, {}), **self.rows.get(given, {})}
        # Solomon's instances also go round cut to 25 and 50 customers, under the same names.
        if row.get("orders", len(problem.orders)) != len(problem.orders):
            return None
        is_priced = has_prices(problem)
        if (
            "cost" in row
            and objective != Objective.FLEET
            and (objective != Objective.DISTANCE or not is_priced)
        ):
            return Record(row["cost"], None, row.get("round"))
        by_distance = objective != Objective.FLEET and not problem.states_rates
        if (by_distance or objective == Objective.DISTANCE) and "distance" in row:
            return Record(row["distance"], None, row.get("round"))
        if objective == Objective.FLEET and {"fleet_vehicles", "fleet_distance"} <= row.keys():
            return Record(row["fleet_distance"], row["fleet_vehicles"], Rounding.EXACT)
        return None


def read_best_known(extra: Path | None = None) -> BestKnown:
    """The cells of `extra`, a table of the same columns, win over those that ship."""
    rows = {_key(family, name): row for family, name, row in _read_rows(_SHIPPED)}
    for family, name, row in _read_rows(extra) if extra else ():
        # A row that names no family is meant for whichever instance has that name.
        for key in {_key(family, name), _key(family or _ANY_FAMILY, name)}:
            rows[key] = rows.get(key, {}) | row
    return BestKnown(rows)


def _key(family: str, name: str) -> str:
    return name if family in _PLAIN_FAMILIES else f"{family}/{name}"


def _read_rows(path: Path) -> Iterator[tuple[str, str, dict[str, Any]]]:
    lines = [line for sheet in read_sheets(path)[:1] for line in sheet.rows]
    tidied = [["_".join(cell.lower().split()) for cell in line.cells] for line in lines[:20]]
    top = next((index for index, cells in enumerate(tidied) if "instance" in cells), None)
    if top is None or not {"distance", "cost", "fleet_distance"} & set(tidied[top]):
        raise InputError(f"{path}: best-known values need the columns instance and distance")
    faults = Faults()
    for number, cells in lines[top + 1 :]:
        texts, row = dict(zip(tidied[top], cells, strict=False)), {}
        texts.setdefault("round", texts.get("rounding", ""))
        for column, parse in _COLUMNS.items():
            if texts.get(column):
                with faults.at(f"{path.name}, row {number}, column {column}"):
                    row[column] = parse(texts[column])
        yield texts.get("family", "").upper(), texts.get("instance", "").upper(), row
    faults.refuse()
