"""Writes a plan in the format that a file's extension names."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from engine.formats.exports.driver_sheets import Export
from engine.formats.exports.geojson import write_geojson
from engine.formats.exports.html_page import write_page
from engine.formats.exports.stop_tables import write_stops_csv, write_workbook
from engine.formats.exports.text_sheets import write_text
from engine.formats.files.atomic import check_target, explained_write
from engine.formats.plans.plan_json import write_plan
from engine.formats.plans.sol import check_fits_sol, write_sol
from engine.model.costs import plan_cost
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Geometry, Problem
from engine.model.text import Warn, ignore


def _write_json(path: Path, export: Export) -> None:
    plan = export.plan
    if export.vehicle is not None:
        routes = tuple(route for route in plan.routes if route.vehicle == export.vehicle)
        plan = replace(plan, routes=routes, unplanned=(), cancelled=())
        plan = replace(plan, cost=plan_cost(export.problem, plan))
    write_plan(path, plan, problem=export.problem)


WRITERS: dict[str, Callable[[Path, Export], None]] = {
    ".csv": write_stops_csv,
    ".xlsx": write_workbook,
    ".html": write_page,
    ".geojson": write_geojson,
    ".json": _write_json,
    ".sol": lambda path, export: write_sol(path, export.problem, export.plan),
    ".txt": write_text,
}
SHEET_FORMATS = (".xlsx", ".html", ".txt")
"""Those that have a sheet for each driver. The others are data."""


def check_export(
    path: Path, problem: Problem, inputs: Sequence[Path | None] = (), *, one_vehicle: bool = False
) -> None:
    """Raises now what `export_plan` would raise after the search."""
    check_target(path, inputs)
    extension, file = path.suffix.lower(), str(path)
    if extension not in WRITERS:
        raise InputError(f"the extension tells the format; use {', '.join(WRITERS)}", file=file)
    if extension == ".geojson" and problem.geometry == Geometry.NONE:
        raise InputError(f"GeoJSON needs coordinates, and {problem.name} has none", file=file)
    if extension == ".sol":
        if one_vehicle:
            raise InputError("a .sol file holds a whole plan, not one driver's sheet", file=file)
        check_fits_sol(path, problem)


def export_plan(
    path: Path,
    problem: Problem,
    plan: Plan,
    inputs: Sequence[Path | None] = (),
    warn: Warn = ignore,
) -> None:
    """Replaces the file atomically, unless it is one of the inputs."""
    check_export(path, problem, inputs)
    write_export(path, Export(problem, plan, warn=warn))


def write_export(path: Path, export: Export) -> None:
    """The path must have passed `check_export`."""
    with explained_write(path):
        WRITERS[path.suffix.lower()](path, export)
