"""One genetic run on one transport table, as a benchmark records it."""

import time
from dataclasses import replace
from pathlib import Path
from threading import Event

from engine.formats.transport.read import read_transport
from engine.formats.transport.write import charges_path
from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.transport.method import Method
from engine.model.transport.plan import Solution
from engine.transport.solve import solve_transport
from engine.transport.warm_up import warm_up


def is_charges_file(path: Path) -> bool:
    """Such a file is read with its table, and is no instance by itself."""
    return path.stem.endswith(".charges")


def run_table(
    path: Path,
    settings: SearchSettings,
    budget: Budget,
    method: Method = Method.GENETIC,
    interrupt: Event | None = None,
) -> Solution:
    """`NAME.charges.csv` beside `NAME.csv` holds its charges. The time includes reading."""
    warm_up()
    started = time.perf_counter()
    charges = charges_path(path)
    table = read_transport(path, charges if charges.exists() else None)
    reading = time.perf_counter() - started
    solution = solve_transport(table, method, settings, budget.less(reading), None, interrupt)
    return replace(solution, seconds=reading + solution.seconds)
