"""Writes a plan in the format that a file's extension names."""

from collections.abc import Callable, Sequence
from pathlib import Path

from engine.formats.exports.geojson import write_geojson
from engine.formats.exports.html_page import write_page
from engine.formats.exports.stop_tables import write_stops_csv, write_workbook
from engine.formats.files.atomic import check_target
from engine.formats.plans.plan_json import write_plan
from engine.formats.plans.sol import check_fits_sol, write_sol
from engine.model.errors import InputError
from engine.model.plan import Plan
from engine.model.problem import Geometry, Problem

WRITERS: dict[str, Callable[[Path, Problem, Plan], None]] = {
    ".csv": write_stops_csv,
    ".xlsx": write_workbook,
    ".html": write_page,
    ".geojson": write_geojson,
    ".json": lambda path, _, plan: write_plan(path, plan),
    ".sol": write_sol,
}


def check_export(path: Path, problem: Problem, inputs: Sequence[Path | None] = ()) -> None:
    """Raises now what `export_plan` would raise after the search."""
    check_target(path, inputs)
    extension, file = path.suffix.lower(), str(path)
    if extension not in WRITERS:
        raise InputError(f"the extension tells the format; use {', '.join(WRITERS)}", file=file)
    if extension == ".geojson" and problem.geometry == Geometry.NONE:
        raise InputError(f"GeoJSON needs coordinates, and {problem.name} has none", file=file)
    if extension == ".sol":
        check_fits_sol(path, problem)


def export_plan(
    path: Path, problem: Problem, plan: Plan, inputs: Sequence[Path | None] = ()
) -> None:
    """Replaces the file atomically, unless it is one of the inputs."""
    check_export(path, problem, inputs)
    try:
        WRITERS[path.suffix.lower()](path, problem, plan)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from None
