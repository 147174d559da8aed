"""A survey as plain data, which is also the JSON of `routedesk columns`."""

from contextlib import suppress
from typing import Any

from engine.formats.columns.address_titles import LEADS, split_field
from engine.formats.columns.column import Column, State, Sureness
from engine.formats.survey.assign import settling_lines, unused_entries
from engine.formats.survey.fields import conversion, limit
from engine.formats.survey.survey import Survey
from engine.formats.tables.header import Header
from engine.formats.tables.selection import reasons_to_leave_out
from engine.formats.tables.summary import has_row_numbers, title_of, unit_of
from engine.model.errors import InputError
from engine.model.text import ignore


def dump_survey(survey: Survey) -> dict[str, Any]:
    of_columns: list[str] = []
    for header in survey.headers:
        with suppress(InputError):
            header.tell(of_columns.append)
    return {
        "file": str(survey.path),
        "format": survey.format,
        "outcome": survey.outcome,
        "error": survey.error and str(survey.error),
        "tables": [_table(survey, header) for header in survey.headers],
        "dates": survey.dates,
        "warnings": [text for text in survey.warnings if text not in of_columns],
        "unused_settings": [
            {"field": name, "header": title} for name, title in unused_entries(survey)
        ],
        "settings": settling_lines(survey) if survey.headers else [],
    }


def explanation(survey: Survey, column: Column) -> str:
    """What there is to say of a column beside its state and its field."""
    if column.state == State.NOTE:
        if column.sureness == Sureness.MAPPED:
            return "listed under [columns]"
        return "no effect on the plan" if column.cells else "empty"
    if column.state != State.READ:
        return column.remark
    unit, to, capacity = unit_of(column), conversion(survey, column), limit(survey, column)
    parts = [
        f"{unit} to {to}" if to else unit and f"in {unit}",
        capacity and f"limited by {capacity}",
        "looked up on the map"
        * (split_field(column.field)[1] in LEADS and _is_looked_up(survey, column)),
        "as [columns] says" * (column.sureness == Sureness.MAPPED),
        column.remark,
    ]
    return ", ".join(filter(None, parts))


def _is_looked_up(survey: Survey, column: Column) -> bool:
    return any(column in header.addresses.values() for header in survey.headers)


def _table(survey: Survey, header: Header) -> dict[str, Any]:
    left_out: dict[int, str] = {}
    with suppress(InputError):  # The survey has the same error.
        left_out = reasons_to_leave_out(header, survey.options.date, ignore)
    return {
        "kind": header.kind,
        "source": str(header.where),
        "rows": len(header.lines),
        "row_numbers_as_ids": has_row_numbers(header),
        "columns": [_column(survey, column) for column in header.columns],
        "left_out": [{"row": row, "reason": left_out[row]} for row in sorted(left_out)],
    }


def _column(survey: Survey, column: Column) -> dict[str, Any]:
    is_read = column.state == State.READ
    return {
        "header": title_of(column),
        "state": str(column.state),
        "field": column.field if is_read else None,
        "unit": (is_read and unit_of(column)) or None,
        "converted_to": (is_read and conversion(survey, column)) or None,
        "limited_by": (is_read and limit(survey, column)) or None,
        "explanation": explanation(survey, column),
        "samples": [sample._asdict() for sample in survey.samples[column]],
    }
