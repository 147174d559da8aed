"""The index on disk. Only its keys are read on opening; the rest is read when it is asked for."""

import json
import sqlite3
import weakref
from collections import defaultdict
from enum import IntEnum
from functools import cached_property, lru_cache
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

from engine.maps.addresses.key_set import KeySet
from engine.maps.addresses.localities import Locality
from engine.maps.addresses.slips import Speller
from engine.maps.addresses.spellings import Likeness

VERSION = "3"
"""Raise it whenever the tables, the keys or the vocabulary change."""
FILE_NAME = "addresses.sqlite"
TABLES = """
    CREATE TABLE street (id INTEGER PRIMARY KEY, name TEXT, is_numbered INTEGER, points TEXT);
    CREATE TABLE house (street, key TEXT, number TEXT, lat, lon, locality, origin);
    CREATE TABLE spelling (key TEXT, street, likeness);
    CREATE TABLE locality (id INTEGER PRIMARY KEY, fields TEXT);
    CREATE TABLE list (name TEXT PRIMARY KEY, lines TEXT);
"""
INDEXES = """
    CREATE INDEX house_by_street ON house (street, key);
    CREATE INDEX spelling_by_key ON spelling (key);
"""


class Origin(IntEnum):
    """Where a house's position comes from, the best first."""

    BUILDING = 0
    POINT = 1
    RANGE = 2
    INTERPOLATED = 3


class Street(NamedTuple):
    """The roads and houses of one name that hang together."""

    id: int
    name: str
    is_numbered: bool
    points: tuple[tuple[Locality, float, float], ...]


class House(NamedTuple):
    street: Street
    key: str
    number: str
    lat: float
    lon: float
    locality: Locality
    origin: Origin

    def __str__(self) -> str:
        number = self.key if self.origin is Origin.RANGE else self.number
        return ", ".join(filter(None, (f"{self.street.name} {number}".strip(), str(self.locality))))


class Store:
    def __init__(self, folder: Path) -> None:
        uri = f"{(folder / FILE_NAME).resolve().as_uri()}?mode=ro&immutable=1"
        self._database = sqlite3.connect(uri, uri=True, check_same_thread=False)
        weakref.finalize(self, self._database.close)
        self._lock = Lock()
        self.streets = lru_cache(maxsize=4096)(self._streets)
        self._locality = lru_cache(maxsize=65536)(self._read_locality)
        self.sorted_keys = self._list("keys")
        self.keys = frozenset(self.sorted_keys)
        self.postcodes = frozenset(self._list("postcodes"))
        towns: dict[str, set[str]] = defaultdict(set)
        for name, keys in map(json.loads, self._list("towns")):
            for key in keys:
                towns[key].add(name)
        self.towns = dict(towns)
        """The names of the towns, districts and regions that each key may mean."""
        self.stated_towns = frozenset(self._list("stated towns"))
        self.town_keys = frozenset(towns)
        self.spellings, self.town_spellings = KeySet(self.sorted_keys), KeySet(towns)

    @cached_property
    def speller(self) -> Speller:
        words, pairs = frozenset(self._list("words")), frozenset(self._list("pairs"))
        return Speller(words, pairs)

    def houses(self, street: Street, key: str | None = None) -> list[House]:
        query = "SELECT key, number, lat, lon, locality, origin FROM house WHERE street = ?"
        if key is None:
            rows = self._rows(query, street.id)
        else:
            rows = self._rows(f"{query} AND key = ?", street.id, key)
        return [
            House(street, own, number, lat, lon, self._locality(locality), Origin(origin))
            for own, number, lat, lon, locality, origin in rows
        ]

    def _streets(self, key: str) -> tuple[tuple[Street, Likeness], ...]:
        rows = self._rows(
            "SELECT id, name, is_numbered, points, likeness FROM spelling"
            " JOIN street ON street.id = spelling.street WHERE key = ? ORDER BY id",
            key,
        )
        return tuple(
            (Street(id, name, bool(is_numbered), self._points(points)), Likeness(likeness))
            for id, name, is_numbered, points, likeness in rows
        )

    def _points(self, text: str) -> tuple[tuple[Locality, float, float], ...]:
        return tuple((self._locality(id), lat, lon) for id, lat, lon in json.loads(text))

    def _read_locality(self, id: int) -> Locality:
        fields = json.loads(self._rows("SELECT fields FROM locality WHERE id = ?", id)[0][0])
        return Locality._make(tuple(each) if isinstance(each, list) else each for each in fields)

    def _list(self, name: str) -> list[str]:
        lines: str = self._rows("SELECT lines FROM list WHERE name = ?", name)[0][0]
        return lines.split("\n") if lines else []

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()
