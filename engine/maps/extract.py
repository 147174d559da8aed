"""An OpenStreetMap extract on disk, known to be whole."""

import hashlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from stat import S_ISREG
from typing import TYPE_CHECKING

from engine.maps.cache import cached_folder
from engine.model.errors import InputError
from engine.model.text import clean_text

if TYPE_CHECKING:
    from osmium.io import File

CREDIT = "Map data © OpenStreetMap contributors"
INSTALL = "pip install 'routedesk[maps]'"

_WANTED = "--map needs an OpenStreetMap extract, such as town.osm.pbf"
_PACKED = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}


@dataclass(frozen=True)
class Extract:
    path: Path
    digest: str
    """Of the content."""
    format: str
    """The ending that its content calls for, such as `osm.pbf`, whatever its name is."""

    @staticmethod
    def open(path: Path | str) -> "Extract":
        """Reads a map through the first time that it is seen, and is quick after that."""
        try:
            status = Path(path).stat()
            if not S_ISREG(status.st_mode):
                raise InputError(f"{path}: this is not an ordinary file; {_WANTED}")
            stamp = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
            return _open(Path(path).absolute(), stamp)
        except FileNotFoundError:
            raise InputError(f"{path}: there is no such file") from None
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}") from None

    def file(self) -> "File":
        """For osmium's readers, which would otherwise go by the name."""
        from osmium.io import File

        return File(str(self.path), self.format)


@lru_cache(maxsize=16)
def _open(path: Path, _stamp: object) -> Extract:
    with path.open("rb") as file:
        ending = _format(file.read(4096), path.name)
        file.seek(0)
        extract = Extract(path, hashlib.file_digest(file, "sha256").hexdigest(), ending)
    cached_folder(extract, "checked", 1, lambda _: _read_through(extract))
    return extract


def _format(head: bytes, name: str) -> str:
    if b"OSMHeader" in head[:32]:
        return "osm.pbf"
    for magic, ending in _PACKED.items():
        if head.startswith(magic):
            return ending
    if b"<osm " in head or b"<osm>" in head or b"<osm\n" in head:
        return "osm"
    raise InputError(
        f"{'this is not a map' if head else 'the file is empty'}; {_WANTED}", file=name
    )


def _read_through(extract: Extract) -> None:
    """OSRM's programs abort on a damaged file, with no word of the cause."""
    try:
        import osmium
    except ImportError:
        raise InputError(f"--map needs the package osmium; get it with: {INSTALL}") from None
    try:
        with osmium.io.Reader(extract.file()) as reader:
            osmium.apply(reader, osmium.filter.EntityFilter(osmium.osm.NOTHING))
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(
            f"the map is cut short or damaged ({clean_text(str(error))[:100]}); get it again",
            file=extract.path.name,
        ) from None
