"""Writes files so that a reader, or a crash, never meets half of one."""

import os
import secrets
import stat
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from engine.model.errors import InputError

_RENAME_TRIES = 5


def replace_file(path: Path, data: bytes, *, private: bool = False) -> None:
    """Afterwards the file holds all of `data`; after an OSError it is as it was.

    Only its owner can ever read a `private` file.
    """
    target = Path(os.path.realpath(path))  # A link stays a link.
    # The dot and the suffix keep the inbox from reading the draft.
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if private else 0o666)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if not private:
            with suppress(OSError):
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
        _rename(draft, target)
    except BaseException as error:
        with suppress(OSError):
            draft.unlink()
        if isinstance(error, OSError):
            error.filename, error.filename2 = str(path), None
        raise


@contextmanager
def explained_write(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from None


def check_target(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuses a place that cannot take a result, so that a command can ask before it works."""
    file = str(path)
    if path.is_dir():
        raise InputError(f"{path} is a folder; name a file to write")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not an ordinary file; name a file to write")
    if not path.parent.is_dir():
        raise InputError(f"there is no folder {path.parent}; make it, or choose another", file=file)
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"the folder {path.parent} cannot be written; choose another", file=file)
    for source in inputs:
        if source is not None and _is_same(path, source):
            raise InputError(f"{path} is an input, and is never overwritten; choose another name")


def _is_same(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return os.path.realpath(one) == os.path.realpath(other)


def _rename(draft: Path, target: Path) -> None:
    # Windows refuses for as long as another program is reading the target.
    for _ in range(_RENAME_TRIES - 1):
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(0.02)
    draft.replace(target)
