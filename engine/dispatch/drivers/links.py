"""Each driver's secret link. The running day and a command may both read and change them."""

import hashlib
import json
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from threading import Lock
from urllib.parse import urlsplit

from filelock import FileLock, Timeout

from engine.dispatch.storage.day_folder import LINKS_FILE
from engine.dispatch.storage.witness import read_witness
from engine.formats.files.atomic import explained_write, replace_file
from engine.model.errors import InputError

FORMAT = 1
_TOKEN_BYTES = 18
_SECONDS_FOR_LOCK = 2.0
_LONGEST_URL = 200
"""A QR code of a longer link does not fit a terminal."""


@dataclass(frozen=True)
class _Stored:
    base_url: str = ""
    tokens: Mapping[str, str] = field(default_factory=dict, repr=False)

    @cached_property
    def owners(self) -> dict[bytes, str]:
        return {_digest(token): name for name, token in self.tokens.items()}


class DriverLinks:
    """May be used from any thread. Nothing is written until a link or the address is set."""

    def __init__(self, day_folder: Path, day_id: str | None = None) -> None:
        self._path = day_folder / LINKS_FILE
        self._day_id = self._day_in_folder() if day_id is None else day_id
        self._changing = Lock()
        self._cache: tuple[bytes, _Stored] = b"", _Stored()

    @property
    def base_url(self) -> str:
        """The address at which phones reach the day. Empty if it has never been served."""
        return self._read().base_url

    @base_url.setter
    def base_url(self, url: str) -> None:
        url = checked_url(url)
        with self._locked() as stored:
            self._write(replace(stored, base_url=url))

    def token(self, vehicle_id: str) -> str:
        return self.tokens([vehicle_id])[vehicle_id]

    def tokens(self, vehicle_ids: Iterable[str]) -> dict[str, str]:
        """Those that are missing are made, in one write."""
        names, tokens = list(vehicle_ids), self._read().tokens
        if not tokens.keys() >= set(names):
            with self._locked() as stored:
                tokens = {name: _new_token() for name in names} | dict(stored.tokens)
                self._write(replace(stored, tokens=tokens))
        return {name: tokens[name] for name in names}

    def link(self, vehicle_id: str) -> str:
        return self.links([vehicle_id])[vehicle_id]

    def links(self, vehicle_ids: Iterable[str]) -> dict[str, str]:
        base = self.base_url
        return {name: f"{base}/d/{token}" for name, token in self.tokens(vehicle_ids).items()}

    def vehicle_of(self, token: str) -> str | None:
        """Digests are compared, so the time taken tells nothing about a token."""
        try:
            return self._read().owners.get(_digest(token))
        except InputError:  # The file may have revoked this link.
            return None

    def revoke(self, vehicle_id: str) -> None:
        """The vehicle's link stops working at once, and it gets another."""
        with self._locked() as stored:
            self._write(replace(stored, tokens={**stored.tokens, vehicle_id: _new_token()}))

    def _day_in_folder(self) -> str:
        witness = read_witness(self._path.parent)
        return witness.day_id if witness else ""

    def _read(self) -> _Stored:
        """From the file each time, since another process may have revoked a link."""
        try:
            data = self._path.read_bytes()
        except FileNotFoundError:
            return _Stored()
        except OSError as error:
            raise InputError(f"{self._path} cannot be read: {error.strerror}") from None
        known, stored = self._cache
        if data != known or not data:
            stored = self._parse(data)
            self._cache = data, stored
        return stored

    def _parse(self, data: bytes) -> _Stored:
        try:
            content = json.loads(data)
            stored = _Stored(content["base_url"], content["tokens"])
            is_whole = isinstance(stored.base_url, str) and all(
                isinstance(token, str) and len(token) >= _TOKEN_BYTES
                for token in stored.tokens.values()
            )
            if content["format"] == FORMAT and is_whole:
                return stored if content["day"] == self._day_id else _Stored()
        except (ValueError, LookupError, TypeError, AttributeError):
            pass
        raise InputError(f"{self._path} is damaged; delete it, and give every driver a new link")

    @contextmanager
    def _locked(self) -> Iterator[_Stored]:
        lock = FileLock(self._path.with_name(".links.lock"), timeout=_SECONDS_FOR_LOCK)
        with self._changing, explained_write(self._path):
            if self._day_in_folder() not in ("", self._day_id):
                raise InputError(f"{self._path.parent} now holds another day")
            try:
                with lock:
                    yield self._read()
            except Timeout:
                raise InputError(f"another routedesk is changing {self._path}; try again") from None

    def _write(self, stored: _Stored) -> None:
        content = {"format": FORMAT, "day": self._day_id, "base_url": stored.base_url}
        data = json.dumps(content | {"tokens": stored.tokens}).encode()
        replace_file(self._path, data + b"\n", private=True)


def checked_url(url: str) -> str:
    """An address that a link can start with."""
    url = url.strip().rstrip("/")
    try:
        parts = urlsplit(url)
        is_address = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_address = False
    if not is_address or not url.isprintable() or any(sign in url for sign in " ?#@"):
        raise InputError(
            "--public-url needs an address such as https://vans.example.com, with no ?, # or @"
        )
    if len(url.encode()) > _LONGEST_URL:
        raise InputError(f"--public-url may have {_LONGEST_URL} characters at most")
    return url


def _new_token() -> str:
    return secrets.token_urlsafe(_TOKEN_BYTES)


def _digest(token: str) -> bytes:
    return hashlib.sha256(token.encode(errors="replace")).digest()
