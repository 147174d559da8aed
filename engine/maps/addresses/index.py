"""The addresses of one extract."""

from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from threading import Lock

from engine.maps.addresses.build import build_index
from engine.maps.addresses.match import Address, Match
from engine.maps.addresses.matcher import MOST_CHARACTERS, locate
from engine.maps.addresses.store import VERSION, Store
from engine.maps.addresses.suggestions import completions
from engine.maps.cache import cached_folder
from engine.maps.extract import INSTALL, Extract
from engine.maps.progress import report
from engine.model.errors import InputError

_opening = Lock()


class AddressIndex:
    """Any thread may use it."""

    def __init__(self, folder: Path) -> None:
        self._store = Store(folder)

    def locate(self, address: Address) -> Match:
        return locate(str(address), self._store)

    def suggest(self, text: str, limit: int = 8) -> list[str]:
        """Addresses that begin as the text does or, failing that, are like it."""
        return completions(text[:MOST_CHARACTERS], self._store, limit)


def open_addresses(map_path: Path) -> AddressIndex:
    """Builds the index the first time that a map is seen."""
    extract = Extract.open(map_path)
    with _opening:
        return _open(extract)


@lru_cache(maxsize=4)
def _open(extract: Extract) -> AddressIndex:
    if not all(map(find_spec, ("osmium", "rapidfuzz"))):
        raise InputError(f"addresses need the packages osmium and rapidfuzz: {INSTALL}")

    def build(folder: Path) -> None:
        report(f"Indexing the addresses of {extract.path.name}")
        build_index(extract, folder)

    return AddressIndex(cached_folder(extract, "addresses", VERSION, build))
