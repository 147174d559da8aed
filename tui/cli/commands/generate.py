"""`routedesk generate`: write a seeded routing instance, transport table or VROOM request."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from enum import StrEnum
from json import dumps
from pathlib import Path
from typing import Annotated, Any

import typer

from engine.experiments.routing_instances import Layout, Windows, generate_problem
from engine.experiments.transport_costs import Costs
from engine.formats.files.atomic import check_target, replace_file
from engine.model.errors import InputError
from tui.cli.printing.output import note, warn


class Subject(StrEnum):
    ROUTING = "routing"
    TABLE = "table"
    REQUEST = "request"


def _flag(subject: Subject, name: str, help: str, default: object = None) -> Any:
    panel = f"generate {subject}"
    shown = default is not None and str(default)
    return typer.Option(f"--{name}", help=help, show_default=shown, rich_help_panel=panel)


_ORDERS, _PLACES, _TASKS = 100, 10, 200


@dataclass(frozen=True)
class RoutingFlags:
    orders: Annotated[
        int | None, _flag(Subject.ROUTING, "orders", "How many orders to make.", _ORDERS)
    ] = None
    layout: Annotated[
        Layout | None, _flag(Subject.ROUTING, "layout", "How the orders are spread.", Layout.MIXED)
    ] = None
    windows: Annotated[
        Windows | None,
        _flag(Subject.ROUTING, "windows", "Wide time windows give long routes.", Windows.TIGHT),
    ] = None
    shipments: Annotated[
        bool | None, _flag(Subject.ROUTING, "shipments", "Give each order a pickup and a delivery.")
    ] = None


@dataclass(frozen=True)
class RequestFlags:
    tasks: Annotated[
        int | None, _flag(Subject.REQUEST, "tasks", "How many; a shipment is two.", _TASKS)
    ] = None
    roads: Annotated[
        Path | None,
        _flag(Subject.REQUEST, "roads", "A problem whose legs are driving times in seconds."),
    ] = None


@dataclass(frozen=True)
class TableFlags:
    sources: Annotated[int | None, _flag(Subject.TABLE, "sources", "Rows.", _PLACES)] = None
    destinations: Annotated[
        int | None, _flag(Subject.TABLE, "destinations", "Columns.", _PLACES)
    ] = None
    costs: Annotated[
        Costs | None,
        _flag(Subject.TABLE, "costs", "Random costs, or distances in a plane.", Costs.RANDOM),
    ] = None
    closed: Annotated[
        float | None, _flag(Subject.TABLE, "closed", "The share of lanes to close.", 0)
    ] = None
    charges: Annotated[
        bool | None, _flag(Subject.TABLE, "charges", "Write fixed charges beside the table.")
    ] = None


def generate(
    routing: RoutingFlags,
    table: TableFlags,
    request: RequestFlags,
    subject: Annotated[
        Subject, typer.Argument(metavar="[routing|table|request]", help="What to make.")
    ] = Subject.ROUTING,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same file.")] = 1,
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Routing: .txt (Solomon, or Li and Lim), .vrp (VRPLIB), or else stdout. "
            "A table: .csv, .xlsx or .txt. A request: .json, or else stdout. May be repeated.",
        ),
    ] = None,
) -> None:
    """Write a seeded routing instance, transport table or VROOM request."""
    given = {
        Subject.ROUTING: _given(routing),
        Subject.TABLE: _given(table),
        Subject.REQUEST: _given(request),
    }
    for other, flags in given.items():
        if other != subject and flags:
            raise InputError(f"--{next(iter(flags))} belongs to `routedesk generate {other}`")
    writers: dict[Subject, Callable[..., None]] = {
        Subject.ROUTING: _write_routing,
        Subject.TABLE: _write_table,
        Subject.REQUEST: _write_request,
    }
    writers[subject](out or [], seed=seed, **given[subject])


def _given(flags: RoutingFlags | TableFlags | RequestFlags) -> dict[str, Any]:
    return {name: value for name, value in asdict(flags).items() if value is not None}


def _write_routing(out: list[Path], orders: int = _ORDERS, **choices: Any) -> None:
    from engine.formats.benchmarks.li_lim import li_lim_text
    from engine.formats.benchmarks.solomon import solomon_text
    from engine.formats.benchmarks.vrplib import vrplib_text

    layouts = {
        ".txt": li_lim_text if choices.get("shipments") else solomon_text,
        ".vrp": vrplib_text,
    }
    for path in out:
        check_target(path)
        if path.suffix.lower() not in layouts:
            raise InputError(f"{path}: the extension tells the format; use {' or '.join(layouts)}")
    problem = generate_problem(orders, **choices)
    if not out:
        print(layouts[".txt"](problem), end="")
    for path in out:
        replace_file(path, layouts[path.suffix.lower()](problem).encode())
        note(f"Wrote {path}")


def _write_request(
    out: list[Path], seed: int, tasks: int = _TASKS, roads: Path | None = None
) -> None:
    from engine.experiments.vroom_requests import generate_request
    from engine.formats.read_problem import read_problem

    for path in out:
        check_target(path, [roads])
        if path.suffix.lower() != ".json":
            raise InputError(f"{path}: a request is JSON; use .json")
    text = dumps(generate_request(tasks, read_problem(roads, warn=warn) if roads else None, seed))
    if not out:
        print(text)
    for path in out:
        replace_file(path, f"{text}\n".encode())
        note(f"Wrote {path}")


def _write_table(
    out: list[Path], sources: int = _PLACES, destinations: int = _PLACES, **choices: Any
) -> None:
    from engine.experiments.transport_tables import generate_table
    from engine.formats.transport.write import check_table_targets, write_table

    if not out:
        raise InputError("a table needs a file to go to, as in --out table.csv")
    check_table_targets(out, choices.get("charges", False))
    table = generate_table(sources, destinations, **choices)
    for path in out:
        for written in write_table(path, table):
            note(f"Wrote {written}")
