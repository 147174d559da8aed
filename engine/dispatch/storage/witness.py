"""What the other files in a day's folder say that its journal must hold.

A journal whose write-ahead log was cut is a valid, older journal, so it cannot tell by itself.
"""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from engine.formats.plans.plan_json import load_plan

PLAN_FILE = "plan.json"
WITNESS_FILE = "journal.witness"


class Witness(NamedTuple):
    day_id: str
    changes: int
    """The number of transactions that were written to outlive a power cut."""


def read_witness(folder: Path) -> Witness | None:
    try:
        day_id, changes = (folder / WITNESS_FILE).read_text(encoding="ascii").split()
        return Witness(day_id, int(changes))
    except (OSError, ValueError):
        return None


def write_witness(folder: Path, witness: Witness) -> None:
    """Follows the commit. It may lag behind the journal, so it needs no sync and may fail."""
    with suppress(OSError):
        descriptor = os.open(folder / WITNESS_FILE, os.O_WRONLY | os.O_CREAT, 0o666)
        with os.fdopen(descriptor, "wb") as file:
            file.write(f"{witness.day_id} {witness.changes:012d}\n".encode())


def orders_in_plan_file(folder: Path) -> set[str]:
    """The only witness to a day from a release that wrote no other."""
    try:
        plan = load_plan(json.loads((folder / PLAN_FILE).read_bytes()))
    except (OSError, ValueError):
        return set()
    planned = {stop.id for route in plan.routes for stop in route.stops}
    return {*planned, *plan.cancelled, *(entry.id for entry in plan.unplanned)}
