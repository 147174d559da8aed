"""The zipped XML that XLSX and ODS workbooks are made of."""

import io
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from engine.formats.files.decode import MEGABYTE
from engine.formats.sheets.worksheet import DAMAGED
from engine.model.errors import InputError

MAX_UNPACKED_BYTES = 100 * MEGABYTE

Attributes = dict[str, str]


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        self._members = {member.filename.replace("\\", "/").lower(): member for member in members}
        self._unpacked = 0
        _refuse_large(sum(member.file_size for member in members))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def read(self, name: str) -> bytes:
        """No more than the stated size, so that a false size cannot inflate it."""
        member = self._members[name.lower()]
        self._unpacked += member.file_size  # Many sheets may name one part.
        _refuse_large(self._unpacked)
        with self._zip.open(member) as part:
            return part.read(member.file_size)


def parse_xml(
    part: bytes,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
) -> None:
    """Builds no tree. Names keep their prefixes, which is much quicker than resolving them."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    parser.Parse(part, True)


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def without_prefixes(attributes: Attributes) -> Attributes:
    """Of two with one name the first holds, as an extension follows what it extends."""
    return {name.rpartition(":")[2]: value for name, value in reversed(attributes.items())}


def _refuse_entities(*_: object) -> None:
    raise InputError(DAMAGED)


def _refuse_large(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to more than the limit of "
            f"{MAX_UNPACKED_BYTES // MEGABYTE} MB; copy the table into a new one"
        )
