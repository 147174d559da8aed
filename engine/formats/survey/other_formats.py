"""Tells the files whose layout is fixed, so that they have no columns to settle."""

from pathlib import Path
from typing import NamedTuple

from engine.formats.benchmarks.li_lim import is_li_lim
from engine.formats.benchmarks.solomon import is_solomon
from engine.formats.benchmarks.vrplib import is_vrplib
from engine.formats.files.decode import MAX_FILE_BYTES
from engine.formats.matrices.shape import is_matrix
from engine.formats.sheets.read import FileContent
from engine.formats.transport.read import is_transport_table
from engine.formats.vroom.read import is_vroom

_HEAD = 20_000


class Format(NamedTuple):
    name: str
    advice: str
    is_problem: bool = False


_MATRIX = Format("matrix", "This looks like a travel matrix. Give it with the orders as --matrix.")
_TRANSPORT = Format(
    "transport",
    "This is a transport table: sources in rows, destinations in columns. "
    "Solve it with routedesk transport.",
)


def other_format(path: Path) -> Format | None:
    content = FileContent(path, MAX_FILE_BYTES)
    document = content.json[0][1] if len(content.json) == 1 else None
    head = "" if content.json else content.text[:_HEAD]
    fits = {"VROOM": is_vroom(document), "Solomon": is_solomon(head), "VRPLIB": is_vrplib(head)}
    fits["Li and Lim"] = is_li_lim(head)
    if name := next((name for name in fits if fits[name]), None):
        advice = f"This is a {name} file. Its format fixes what each field means."
        return Format(name.lower(), advice, is_problem=True)
    if is_transport_table(path):
        return _TRANSPORT
    if isinstance(document, dict) and not {"durations", "distances"}.isdisjoint(document):
        return _MATRIX
    return _MATRIX if any(map(is_matrix, content.sheets())) else None
