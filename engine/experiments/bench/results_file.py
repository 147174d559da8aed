"""The CSV file of a sweep: one row a run, added as it ends, and read again to resume."""

import csv
import io
import os
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from engine.experiments.bench.outcome import Outcome, Result
from engine.formats.files.atomic import replace_file
from engine.formats.sheets.write import csv_text
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError

_MEASURED = [field.name for field in fields(Outcome)]
_COUNTS = ("cores", "vehicles", "unplanned", "generations_run", "steps", "lost_priority")
_LATER = ("lost_priority", "fault")
"""A file that was begun without these columns goes on without them."""
COLUMNS = [
    *("instance", "class", "size", "solver", "round", "seconds", "generations"),
    *SearchSettings.rules(),
    *(
        "best_cost",
        "best_vehicles",
        "gap_percent",
        *(name for name in _MEASURED if name not in _LATER),
        "key",
        *_LATER,
    ),
]


def as_row(result: Result) -> dict[str, Any]:
    instance, record = result.job.instance, result.record
    row: dict[str, Any] = {"instance": instance.name, "class": instance.group}
    row |= {"size": instance.size, **result.job.choices}
    row |= {"best_cost": record and record.distance, "best_vehicles": record and record.vehicles}
    row |= {"gap_percent": result.gap, **asdict(result.outcome)}
    # With a letter in front, no spreadsheet takes the key for a number.
    row["key"] = f"k{result.job.key}"
    return {name: round(cell, 6) if isinstance(cell, float) else cell for name, cell in row.items()}


class ResultsFile:
    """Rows of other sweeps stay as they are, so one file can gather many."""

    def __init__(self, path: Path) -> None:
        self.path, self._columns = path, COLUMNS
        self.outcomes: dict[str, Outcome] = {}
        """The runs that the file held when it was opened, by their jobs' keys."""
        data = path.read_bytes() if path.exists() else b""
        if not data.strip():
            replace_file(path, csv_text([COLUMNS]).encode())
            return
        whole_lines = data[: data.rfind(b"\n") + 1]  # A crash may have left half a row.
        self._read(whole_lines.decode("utf-8-sig", errors="replace"))
        if whole_lines != data:
            replace_file(path, whole_lines)

    def add(self, result: Result) -> None:
        row = as_row(result)
        with self.path.open("ab") as file:
            file.write(csv_text([[row[name] for name in self._columns]]).encode())
            file.flush()
            os.fsync(file.fileno())

    def _read(self, text: str) -> None:
        rows = csv.DictReader(io.StringIO(text, newline=""))
        try:
            if rows.fieldnames not in (COLUMNS, COLUMNS[: -len(_LATER)]):
                raise InputError(
                    f"{self.path} is not a results file as this version writes it, and is left "
                    "alone; choose another name"
                )
            self._columns = list(rows.fieldnames or ())
            for row in rows:
                if row["key"]:
                    measured = {name: _value(name, row.get(name, "")) for name in _MEASURED}
                    self.outcomes[row["key"].removeprefix("k")] = Outcome(**measured)
        except InputError:
            raise
        except (ValueError, csv.Error):
            raise InputError(
                f"{self.path}, row {rows.line_num}: the row is damaged; delete it to run it again"
            ) from None


def _value(name: str, cell: str) -> Any:
    if not cell and name not in ("wall_seconds", "cores", "unplanned"):
        return None
    if name == "fault":
        return cell
    return int(cell) if name in _COUNTS else float(cell)
