"""Finds the files to measure on, and reads each once, so that none fails an hour into a sweep."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from engine.experiments.bench.jobs import Instance
from engine.experiments.best_known import BestKnown, Record
from engine.formats.files.decode import MAX_FILE_BYTES
from engine.formats.plans.check import MISSTATED, check_plan_file
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.formats.sheets.read import FileContent
from engine.formats.transport.read import is_transport_table, read_transport
from engine.formats.transport.write import charges_path
from engine.formats.vroom.read import is_vroom
from engine.genetic.settings import Objective
from engine.model.costs import has_prices
from engine.model.errors import InputError
from engine.model.problem import Problem
from engine.model.text import Warn
from engine.model.travel import Rounding

_NEVER_INSTANCES = (".sol", ".md", ".py", ".toml", ".html")
_SOLOMON_NAME = re.compile(r"(RC|R|C)([12])(\d\d|_\d+_\d+)\b.*", re.IGNORECASE)
_LI_LIM_NAME = re.compile(r"(L(?:RC|R|C)[12])(?:\d\d|_(\d+)_\d+)", re.IGNORECASE)
_CVRPLIB_NAME = re.compile(r"([^-]+)-(.*-)?n\d+-k\d+")


def find_instances(
    paths: Sequence[Path],
    rounding: Rounding | None,
    best_known: BestKnown,
    warn: Warn,
    *,
    vroom_costs: bool = False,
) -> list[Instance]:
    """A file that was named must be usable; in a folder, one that is not is passed over."""
    found, options = {}, ReadOptions(rounding=rounding, vroom_costs=vroom_costs)
    for path, named in _candidates(paths):
        try:
            found[path.resolve()] = _read_instance(path, options, best_known)
        except InputError as error:
            if named:
                raise
            warn(f"passed over {str(error).splitlines()[0]}")
    if not found:
        raise InputError(f"there is no problem or transport table in {', '.join(map(str, paths))}")
    names = Counter(instance.name for instance in found.values())
    instances = (
        replace(one, prefix=f"{path.parent.name}/") if names[one.name] > 1 else one
        for path, one in found.items()
    )
    return sorted(instances, key=lambda instance: _natural(instance.name))


def group_of(name: str, orders: int) -> str:
    """R101 gives R1/100, X-n101-k25 gives X, and mixed-tight-200-seed7 loses its seed."""
    if solomon := _SOLOMON_NAME.fullmatch(name):
        return f"{solomon[1].upper()}{solomon[2]}/{orders}"
    if pairs := _LI_LIM_NAME.fullmatch(name):
        return f"{pairs[1].upper()}/{pairs[2] or 1}00"
    if family := _CVRPLIB_NAME.fullmatch(name):
        return family[1]
    return _without_seed(name)


def _without_seed(name: str) -> str:
    return re.sub(r"[-_](seed)?\d+$", "", name) or name


def _candidates(paths: Sequence[Path]) -> Iterator[tuple[Path, bool]]:
    """A shell's `*` also names the plans and charges that lie beside their instances."""
    for path in paths:
        if path.is_dir():
            files = (file for file in sorted(path.iterdir()) if file.is_file())
            yield from ((file, False) for file in files if not _is_companion(file))
        elif len(paths) == 1 or not _is_companion(path):
            yield path, True


def _is_companion(path: Path) -> bool:
    hidden = path.name.startswith((".", "~$"))
    if path.stem.lower().replace("_", "-") == "best-known":
        return True
    return hidden or path.suffix.lower() in _NEVER_INSTANCES or path.stem.endswith(".charges")


def _read_instance(path: Path, options: ReadOptions, best_known: BestKnown) -> Instance:
    if is_transport_table(path):
        files = (path, charges_path(path)) if charges_path(path).exists() else (path,)
        table = read_transport(path, files[1] if len(files) > 1 else None)
        return Instance(files, _digest(files), _without_seed(path.stem), table.costs.size, True)
    if options.vroom_costs and not _is_request(path):
        options = replace(options, vroom_costs=False)
    problem = read_problem(path, options)
    records, needs, own = {}, {}, _own_objective(problem)
    beside = _record_beside(path, problem, own)
    for objective in Objective:
        record = best_known.under_any_rounding(problem, objective)
        if record and record.holds_for(problem):
            records[objective] = record
        elif record and record.rounding:
            needs[objective] = record.rounding
        elif beside and objective == (own if problem.benchmark else Objective.DISTANCE):
            records[objective] = beside
    size, group = len(problem.orders), group_of(path.stem, len(problem.orders))
    if problem.benchmark and not _LI_LIM_NAME.fullmatch(path.stem):
        group = problem.benchmark.family
    is_request = problem.sums_priorities
    return Instance((path,), _digest([path]), group, size, False, records, needs, own, is_request)


def _is_request(path: Path) -> bool:
    return any(is_vroom(document) for _, document in FileContent(path, MAX_FILE_BYTES).json[:1])


def _own_objective(problem: Problem) -> Objective:
    if problem.benchmark and problem.benchmark.fewest_vehicles:
        return Objective.FLEET
    is_priced = problem.states_rates or (problem.benchmark is not None and has_prices(problem))
    return Objective.COST if is_priced or problem.sums_priorities else Objective.DISTANCE


def _record_beside(path: Path, problem: Problem, own: Objective) -> Record | None:
    """CVRPLIB keeps the best plan as NAME.sol. It counts if it holds at the cost it states."""
    warnings: list[str] = []
    try:
        verdict = check_plan_file(problem, path.with_suffix(".sol"), warnings.append)
    except InputError:
        return None
    if verdict.cost is None or any(MISSTATED in warning for warning in warnings):
        return None
    if problem.benchmark is None:
        return Record(verdict.distance)
    return Record(verdict.cost, verdict.vehicles if own == Objective.FLEET else None)


def _digest(files: Sequence[Path]) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def _natural(name: str) -> list[str]:
    """Sorts C1_2_1 before C1_10_1."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
