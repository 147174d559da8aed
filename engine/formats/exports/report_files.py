"""A day's report in the format that a file's extension names."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path

from engine.formats.exports.day_report import DayReport, dump_report, sentences, tables
from engine.formats.exports.html_page import render
from engine.formats.exports.wording import as_of
from engine.formats.files.atomic import check_target, explained_write, replace_file
from engine.formats.sheets.write import Cell, write_csv, write_xlsx
from engine.model.errors import InputError
from engine.model.text import one_line


def report_as_text(report: DayReport) -> str:
    blocks = [[_title(report), *sentences(report)], *(table.lines() for table in tables(report))]
    return "\n\n".join("\n".join(map(one_line, block)) for block in blocks) + "\n"


def check_report_target(path: Path, inputs: Sequence[Path | None] = ()) -> None:
    check_target(path, inputs)
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"a report is written as {', '.join(_WRITERS)}", file=str(path))


def write_report(path: Path, report: DayReport) -> None:
    with explained_write(path):
        _WRITERS[path.suffix.lower()](path, report)


def _title(report: DayReport) -> str:
    return f"Report on {report.plan.name}, {as_of(report.problem, report.plan)}"


def _write_page(path: Path, report: DayReport) -> None:
    parts = {"title": _title(report), "sentences": sentences(report), "tables": tables(report)}
    replace_file(path, render("report.html", report.problem, over=report.is_over, **parts))


def _write_workbook(path: Path, report: DayReport) -> None:
    summary = [[line] for line in (_title(report), *sentences(report))]
    sheets = [(table.title, [table.header, *table.rows]) for table in tables(report)]
    write_xlsx(path, [("Summary", summary), *sheets])


def _write_figures(path: Path, report: DayReport) -> None:
    """A row for each vehicle, and one without a vehicle for the whole day."""
    content = dump_report(report)
    day: dict[str, Cell] = {"date": content["date"], "over": "yes" if report.is_over else "no"}
    records = []
    for figures in (*content["vehicles"], {"vehicle": None} | content["total"]):
        planned = figures.pop("planned") or {}
        figures.pop("broke_down", None)
        names = ("stops", "distance", "hours", "on_time")
        costs = {"cost": figures.pop("cost"), "planned_cost": planned.get("cost")}
        records.append(figures | {f"planned_{n}": planned.get(n) for n in names} | day | costs)
    write_csv(path, [list(records[0]), *(list(record.values()) for record in records)])


_WRITERS: dict[str, Callable[[Path, DayReport], None]] = {
    ".txt": lambda path, report: replace_file(path, report_as_text(report).encode()),
    ".html": _write_page,
    ".xlsx": _write_workbook,
    ".csv": _write_figures,
    ".json": lambda path, report: replace_file(path, json.dumps(dump_report(report)).encode()),
}
