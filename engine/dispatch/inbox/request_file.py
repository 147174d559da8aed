"""A table from the inbox as requests, and the report that is left beside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from engine.dispatch.requests.types import Answer, FileReport, Request
from engine.formats.columns.vocabulary import ColumnMapping
from engine.formats.files.decode import MEGABYTE, refuse_large
from engine.formats.orders.request_table import lacks_action_and_place, read_requests
from engine.formats.tables.header import ColumnError, Header
from engine.formats.tables.summary import open_columns, remedy
from engine.model.errors import InputError, describe
from engine.model.problem import Problem
from engine.model.text import one_line

MAX_BYTES = 5 * MEGABYTE
MAX_ROWS = 5_000


class FileRow(NamedTuple):
    number: int
    request: Request
    fault: str = ""


@dataclass(frozen=True)
class RequestFile:
    name: str
    rows: tuple[FileRow, ...] = ()
    warnings: tuple[str, ...] = ()
    fault: str = ""
    """Why none of it can be used."""
    was_read: bool = False
    """The fault came afterwards, when it was applied."""
    too_large: bool = False
    unended: bool = False
    """A text table whose last line has no line break."""
    remedy: str = ""
    """How to settle its columns, if any is in doubt or missing."""
    doubt: str = ""
    """Why it may have been sent by mistake."""

    @property
    def requests(self) -> list[Request]:
        return [row.request for row in self.rows if not row.fault]

    def report(self, answers: Iterator[Answer]) -> FileReport:
        """Takes one answer for each of its requests."""
        remedy = [self.remedy] * bool(self.remedy)
        if self.fault:
            summary = f"not {'applied' if self.was_read else 'read'}: {self.fault}"
            return FileReport(True, summary, others=remedy)
        refused, others = [], [f"warning: {text}" for text in self.warnings] + remedy
        for row in self.rows:
            answer = Answer(False, row.fault) if row.fault else next(answers)
            if answer.accepted:
                others.append(f"row {row.number}: {answer.text}")
            else:
                refused.append(f"row {row.number}: refused: {answer.text}")
        summary = f"{len(self.rows) - len(refused):,} applied"
        summary += f", {len(refused):,} refused" if refused else ""
        if self.doubt and len(refused) < len(self.rows):
            summary += f"; warning: {self.doubt}"
        return FileReport(bool(refused), summary, refused, others)


def read_request_file(path: Path, problem: Problem, columns: ColumnMapping) -> RequestFile:
    """Never raises: a file that cannot be used says why."""
    warnings, too_large, headers = list[str](), False, list[Header]()
    advice, is_open = remedy(Path(path.name)), False
    try:
        size = path.stat().st_size
        too_large = size > MAX_BYTES
        refuse_large(path.name, size, MAX_BYTES)
        rows = read_requests(path, problem, columns, warnings.append, headers.append)
        if too_large := len(rows) > MAX_ROWS:
            raise InputError(
                f"{len(rows):,} rows are more than the limit of {MAX_ROWS:,}; split it"
            )
        if not rows:
            raise InputError("there is no row below the header" if size else "the file is empty")
        return RequestFile(
            path.name,
            tuple(FileRow(row.number, Request(row.cells, row.where), row.fault) for row in rows),
            tuple(warnings),
            unended=_is_unended(path, size),
            remedy=advice * bool(open_columns(headers) or lacks_action_and_place(headers[0])),
        )
    except InputError as error:
        fault, is_open = error.cause, isinstance(error, ColumnError)
    except OSError as error:
        fault = error.strerror or str(error)
    except Exception as error:  # Such a file must end in failed/, not be tried for ever.
        fault = f"internal error: {describe(error)}"
    return RequestFile(path.name, fault=fault, too_large=too_large, remedy=advice * is_open)


def report_text(name: str, report: FileReport) -> str:
    lines = [f"{name}: {report.summary}", *report.refused, *report.others]
    if report.refused:
        lines.append("Rows that were applied stay applied. Drop only the corrected rows again.")
    return "".join(f"{one_line(line)}\n" for line in lines)


def _is_unended(path: Path, size: int) -> bool:
    if path.suffix.lower() not in (".csv", ".tsv", ".txt"):
        return False
    with path.open("rb") as file:
        file.seek(max(0, size - 4))
        return not file.read(4).rstrip(b"\0").endswith((b"\n", b"\r"))
