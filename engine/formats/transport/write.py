"""Writes transport tables and their solutions."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from engine.formats.files.atomic import check_target, replace_file
from engine.formats.sheets.write import Cell, write_csv, write_xlsx
from engine.formats.values.numbers import write_number
from engine.model.errors import InputError
from engine.model.transport.plan import Solution, TransportPlan
from engine.model.transport.table import CLOSED, Numbers, TransportTable

PLAN_FORMATS = (".csv", ".xlsx", ".json")
TABLE_FORMATS = (".csv", ".xlsx", ".txt")


def dump_solution(table: TransportTable, solution: Solution) -> dict[str, Any]:
    plan = solution.plan
    content = {
        "format": 1,
        "name": table.name,
        "cost": plan.cost,
        "method": str(solution.method),
        "flows": [
            {"from": flow.source, "to": flow.destination, "amount": _whole(flow.amount)}
            for flow in plan.flows
        ],
        "unshipped": {name: _whole(amount) for name, amount in plan.unshipped.items()},
        "unmet": {name: _whole(amount) for name, amount in plan.unmet.items()},
        "charges": plan.charges,
        "optimum": solution.bound if table.charges is None or not solution.gap else None,
        "lower_bound": solution.bound,
        "gap": solution.gap,
        "seconds": round(solution.seconds, 4),
    }
    if search := solution.search:
        content["search"] = search._asdict() | {"seconds": round(search.seconds, 4)}
    return content


def check_plan_target(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    _check_format(path, PLAN_FORMATS)
    check_target(path, inputs)


def export_solution(
    path: Path, table: TransportTable, solution: Solution, inputs: Iterable[Path | None] = ()
) -> None:
    """In the format of the extension, and never over an input."""
    check_plan_target(path, inputs)
    plan, suffix = solution.plan, path.suffix.lower()
    if suffix == ".json":
        replace_file(path, json.dumps(dump_solution(table, solution), indent=1).encode())
    elif suffix == ".csv":
        write_csv(path, _flow_rows(plan))
    else:
        summary: list[list[Cell]] = [
            ["table", table.name],
            ["method", str(solution.method)],
            ["cost", plan.cost],
            ["charges", plan.charges],
            ["lower bound", solution.bound],
        ]
        sheets = {"Flows": _flow_rows(plan), "Amounts": _amount_rows(table, plan)}
        write_xlsx(path, {**sheets, "Summary": summary})


def charges_path(path: Path) -> Path:
    """Where `write_table` puts the charges of the table at this path."""
    return path.with_name(f"{path.stem}.charges{path.suffix}")


def check_table_targets(paths: Iterable[Path], charges: bool) -> None:
    """Refuses also a name that would be given both to a table and to charges."""
    tables = {path.resolve(): path for path in paths}
    for path in tables.values():
        _check_format(path, TABLE_FORMATS)
        check_target(path)
        if charges:
            check_target(beside := charges_path(path))
            if beside.resolve() in tables:
                raise InputError(f"{beside} is where the charges of {path} go; choose another name")


def write_table(path: Path, table: TransportTable) -> list[Path]:
    """In the textbook layout, or the plain one for .txt. Returns the files written."""
    check_table_targets([path], table.charges is not None)
    grids = {path: table.costs}
    if table.charges is not None:
        grids[charges_path(path)] = table.charges
    for target, lanes in grids.items():
        if path.suffix.lower() == ".txt":
            replace_file(target, _plain_text(table, lanes).encode())
        elif path.suffix.lower() == ".csv":
            write_csv(target, _textbook_rows(table, lanes))
        else:
            write_xlsx(target, {"Table": _textbook_rows(table, lanes)})
    return list(grids)


def _flow_rows(plan: TransportPlan) -> Iterator[list[Cell]]:
    """What stays has columns of its own, so that `amount` adds up to what is shipped."""
    yield ["from", "to", "amount", "unit_cost", "charge", "cost", "unshipped", "unmet"]
    for flow in plan.flows:
        yield [*flow, flow.cost, None, None]
    for source, amount in plan.unshipped.items():
        yield [source, None, 0, None, None, 0, amount, None]
    for destination, amount in plan.unmet.items():
        yield [None, destination, 0, None, None, 0, None, amount]


def _amount_rows(table: TransportTable, plan: TransportPlan) -> Iterator[list[Cell]]:
    amounts = {(flow.source, flow.destination): flow.amount for flow in plan.flows}
    yield ["from / to", *table.destinations, "unshipped"]
    for source in table.sources:
        shipped = [amounts.get((source, destination)) for destination in table.destinations]
        yield [source, *shipped, plan.unshipped.get(source, 0)]
    yield ["unmet", *(plan.unmet.get(destination, 0) for destination in table.destinations)]


def _textbook_rows(table: TransportTable, lanes: Numbers) -> Iterator[list[Cell]]:
    yield [None, *table.destinations, "supply"]
    for source, row, supply in zip(table.sources, lanes, table.supplies.tolist(), strict=True):
        yield [source, *("-" if number == CLOSED else number for number in row.tolist()), supply]
    yield ["demand", *table.demands.tolist(), None]


def _plain_text(table: TransportTable, lanes: Numbers) -> str:
    rows = [lanes.shape, table.supplies.tolist(), table.demands.tolist(), *lanes.tolist()]
    return "".join(
        " ".join("-" if number == CLOSED else write_number(number) for number in row) + "\n"
        for row in rows
    )


def _check_format(path: Path, formats: tuple[str, ...]) -> None:
    if path.suffix.lower() not in formats:
        raise InputError(f"{path}: the name must end in one of {', '.join(formats)}")


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number
