"""The journal's SQLite file: tables of JSON records, transactions, and whether it is still whole.

It is opened for reading only, and for writing at the first transaction. So reading changes nothing.
"""

import json
import os
import shutil
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from engine.model.errors import InputError

SECONDS_BETWEEN_CHECKPOINTS = 5.0
_SPARE_BYTES = 128 * 1024


class JournalError(InputError):
    """The journal cannot be read or written. It is as it was before."""


class _FileState(NamedTuple):
    inode: int
    size: int
    modified: int


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.loss = ""
        """What the last check found to have happened to its files."""
        self._file = path.absolute()
        self._log, self._rollback = Path(f"{self._file}-wal"), Path(f"{self._file}-journal")
        self._connection: sqlite3.Connection | None = None
        self._opened = ExitStack()
        self._writable = self._unlocked = self._has_log = self._unfolded = False
        self._known = _states([self._file])
        self._next_checkpoint = 0.0
        self._bytes_written = self._bytes_refused = 0

    def close(self) -> None:
        self._opened.close()

    @property
    def version(self) -> int:
        # SQLite would delete the write-ahead log of an empty file.
        if not self._writable and not any(state.size for state in self._known.values()):
            return 0
        return int(self.execute("PRAGMA user_version").fetchone()[0])

    def execute(self, statement: str, values: Sequence[object] = ()) -> sqlite3.Cursor:
        self._connection = self._connection or self._open_for_reading()
        self._bytes_written += sum(len(value) for value in values if isinstance(value, str))
        return self._connection.execute(statement, values)

    def get(self, table: str, key: str) -> Any:
        query = f"SELECT record FROM {table} WHERE key = ?"
        row = self.execute(query, (to_json(key),)).fetchone()
        return row and json.loads(row[0])

    def items(self, table: str) -> Iterator[tuple[str, Any]]:
        for key, record in self.execute(f"SELECT key, record FROM {table} ORDER BY rowid"):
            yield json.loads(key), json.loads(record)

    def put(self, table: str, records: Mapping[str, object]) -> None:
        statement = (
            f"INSERT INTO {table} VALUES (?, ?) "
            "ON CONFLICT (key) DO UPDATE SET record = excluded.record"
        )
        for key, record in records.items():
            self.execute(statement, (to_json(key), to_json(record)))

    def delete(self, table: str, keys: Iterable[str]) -> None:
        for key in keys:
            self.execute(f"DELETE FROM {table} WHERE key = ?", (to_json(key),))

    @contextmanager
    def reading(self) -> Iterator[None]:
        """One view, even while the day's own program writes."""
        with self._explained("read", ValueError, LookupError, TypeError), ExitStack() as stack:
            if self._writable or any(state.size for state in self._known.values()):
                stack.enter_context(self.execute("BEGIN").connection)
            yield
        if self._unlocked and self._known != _states([self._file]):
            raise JournalError(f"{self.path} changed while it was read; try again")

    @contextmanager
    def transaction(self, *, durable: bool = True) -> Iterator[None]:
        """Every commit outlives the process; a durable one also outlives a power cut."""
        self.check()
        self._bytes_written = 0
        try:
            with self._explained("written"):
                if not self._writable:
                    self._open_for_writing()
                if self._bytes_refused:
                    self._prove_room()
                with self._commit(durable):
                    yield
        except JournalError:
            self._bytes_refused = max(self._bytes_refused, self._bytes_written, 1)
            raise
        finally:
            self._note_own_write()
        self._bytes_refused, self._unfolded = 0, True
        self.check()

    def check(self) -> None:
        """SQLite goes on writing to a file that was deleted or cut, and no restart finds that."""
        self.loss = self._find_loss(own_write=False)
        if self.loss:
            raise JournalError(self.loss)

    def checkpoint(self) -> None:
        """Now and then, folds the write-ahead log into the main file, which people copy alone."""
        if self._unfolded and time.monotonic() >= self._next_checkpoint:
            self._next_checkpoint = time.monotonic() + SECONDS_BETWEEN_CHECKPOINTS
            with suppress(sqlite3.OperationalError):  # The log still holds everything.
                _, pages, folded = self.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
                self._unfolded = pages != folded
            self._note_own_write()

    def damaged(self, cause: object, advice: str = "") -> JournalError:
        return JournalError(
            f"{self.path} is damaged ({cause}); --new starts afresh and keeps it{advice}"
        )

    def _open_for_reading(self) -> sqlite3.Connection:
        logs = _states([self._log, self._rollback])
        # Without a log nobody is writing, and SQLite need not make its lock files in the folder.
        self._unlocked = not logs
        connection = self._connect(self._file, "mode=ro" if logs else "immutable=1")
        try:
            connection.execute("PRAGMA user_version")
        except sqlite3.OperationalError:
            if not logs:
                raise
            # Recovery from a crash needs to write, so it is done on a copy.
            scratch = Path(self._opened.enter_context(TemporaryDirectory()))
            for path in (self._file, *logs):
                shutil.copyfile(path, scratch / path.name)
            return self._connect(scratch / self._file.name, "mode=rw")
        return connection

    def _open_for_writing(self) -> None:
        self.close()
        self._connection, self._unlocked = None, False
        self._connection = self._connect(self._file, "mode=rwc")
        self.execute("PRAGMA fullfsync = ON")  # On macOS, a plain fsync stops at the disk's cache.
        self._has_log = self.execute("PRAGMA journal_mode = WAL").fetchone()[0] == "wal"
        self._writable = True

    def _connect(self, path: Path, mode: str) -> sqlite3.Connection:
        connection = sqlite3.connect(
            f"{path.as_uri()}?{mode}", uri=True, isolation_level=None, check_same_thread=False
        )
        self._opened.callback(connection.close)
        return connection

    @contextmanager
    def _commit(self, durable: bool) -> Iterator[None]:
        # Where the file system allows no write-ahead log, only the strictest level is safe.
        level = ("FULL" if durable else "NORMAL") if self._has_log else "EXTRA"
        self.execute(f"PRAGMA synchronous = {level}")
        with self.execute("BEGIN IMMEDIATE").connection:
            yield

    def _prove_room(self) -> None:
        """A full disk may take a small write, which must not pass for the end of the fault."""
        with self._commit(durable=True):
            self.execute("CREATE TABLE IF NOT EXISTS room (filler BLOB)")
            size = 2 * self._bytes_refused + _SPARE_BYTES
            self.execute("INSERT INTO room VALUES (randomblob(?))", (size,))
        with self._commit(durable=False):
            self.execute("DROP TABLE room")
        self.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()

    def _note_own_write(self) -> None:
        if not self._find_loss(own_write=True):
            self._known = _states([self._file, self._log] if self._writable else [self._file])

    def _find_loss(self, *, own_write: bool) -> str:
        found = _states(self._known)
        for path, known in self._known.items():
            name, state = self.path.with_name(path.name), found.get(path)
            if state is None:
                gone = name if path.parent.exists() else f"the day's folder {name.parent}"
                return f"{gone} has been deleted or moved"
            if state.inode != known.inode:
                return f"{name} has been replaced"
            if state.size < known.size:
                return f"{name} has been cut short"
            # Windows may set the time of an open file long after the write.
            if state != known and not own_write and os.name == "posix":
                return f"{name} has been changed by another program"
        return ""

    @contextmanager
    def _explained(self, verb: str, *signs_of_damage: type[Exception]) -> Iterator[None]:
        damage: tuple[type[Exception], ...] = (sqlite3.DatabaseError, *signs_of_damage)
        try:
            yield
        except JournalError:
            raise
        except (sqlite3.OperationalError, OSError) as error:
            raise JournalError(f"{self.path} cannot be {verb}: {error}") from None
        except damage as error:
            raise self.damaged(error) from None


def to_json(content: object) -> str:
    """ASCII, so that any text can be stored, even a file's name that is not valid Unicode."""
    return json.dumps(content, separators=(",", ":"))


def _states(paths: Iterable[Path]) -> dict[Path, _FileState]:
    """Of those files that exist."""
    states = {}
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            states[path] = _FileState(status.st_ino, status.st_size, status.st_mtime_ns)
    return states
