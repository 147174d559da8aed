"""Finds a request file in `failed/`, and puts it back into the inbox."""

import re
from pathlib import Path

from engine.model.errors import InputError
from engine.model.text import one_line

_REPORT = ".report.txt"


def failed_file(inbox: Path, name: str, summary: str) -> Path:
    """The latest file of this name whose report begins with this summary."""
    given, first_line = Path(name), one_line(f"{name}: {summary}")
    pattern = re.compile(rf"{re.escape(given.stem)}(-\d+)?{re.escape(given.suffix + _REPORT)}")
    reports = [path for path in (inbox / "failed").glob("*") if pattern.fullmatch(path.name)]
    for report in sorted(reports, key=lambda path: path.stat().st_mtime_ns, reverse=True):
        path = report.with_name(report.name.removesuffix(_REPORT))
        if path.is_file() and report.read_text("utf-8", "replace").startswith(f"{first_line}\n"):
            return path
    raise InputError(f"{name} is no longer in {inbox / 'failed'}")


def send_again(inbox: Path, path: Path) -> None:
    """The file is moved, so that it cannot be sent twice."""
    target = inbox / path.name
    if target.exists():
        raise InputError(f"another {path.name} is waiting in {inbox}; try again when it has gone")
    path.rename(target)
    path.with_name(path.name + _REPORT).unlink(missing_ok=True)
