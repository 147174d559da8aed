"""Keeps what has been made from a map, by the map's content."""

import json
import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

from engine.maps.progress import off_budget, report
from engine.model.errors import InputError

_CONTENTS = "contents.json"


class _Map(Protocol):
    @property
    def path(self) -> Path: ...

    @property
    def digest(self) -> str: ...


def maps_folder() -> Path:
    from platformdirs import user_cache_path

    root = Path(os.environ.get("ROUTEDESK_CACHE") or user_cache_path("routedesk"))
    return root.absolute() / "maps"


def cached_folder(
    extract: _Map, name: str, version: int | str, build: Callable[[Path], None]
) -> Path:
    """The folder that `build` has filled, now or earlier. Its files must not change afterwards.

    `build` gets an empty folder, which takes the final name only once it is whole.
    """
    root = maps_folder()
    folder = root / extract.digest[:24] / f"{name}-{version}"
    if _is_whole(folder):
        return folder
    try:
        with off_budget():
            _build_once(folder, extract.path.name, build)
    except OSError as error:
        raise InputError(
            f"{extract.path.name} cannot be prepared in {root}: {error.strerror or error}; "
            "ROUTEDESK_CACHE can name another folder"
        ) from None
    return folder


def _build_once(folder: Path, map_name: str, build: Callable[[Path], None]) -> None:
    from filelock import FileLock, Timeout

    folder.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder.with_name(f"{folder.name}.lock"))
    try:
        lock.acquire(timeout=1)
    except Timeout:
        report(f"Waiting for another program that is preparing {map_name}")
        lock.acquire()
    try:
        if not _is_whole(folder):
            _build(folder, build)
    finally:
        lock.release()


def _build(folder: Path, build: Callable[[Path], None]) -> None:
    prefix = f"{folder.name}.partial-"
    for remains in (folder, *folder.parent.glob(f"{prefix}*")):
        shutil.rmtree(remains, ignore_errors=True)
    # A new name each time: a program of an interrupted run may still be writing to the last.
    draft = Path(tempfile.mkdtemp(prefix=prefix, dir=folder.parent))
    try:
        build(draft)
        files = [path for path in draft.rglob("*") if path.is_file()]
        for path in files:
            with path.open("rb+") as file:
                os.fsync(file.fileno())
        sizes = {path.relative_to(draft).as_posix(): path.stat().st_size for path in files}
        (draft / _CONTENTS).write_text(json.dumps(sizes))
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _is_whole(folder: Path) -> bool:
    """Programs that clean a disk take single files from a cache."""
    try:
        sizes = json.loads((folder / _CONTENTS).read_text())
        return all((folder / name).stat().st_size == size for name, size in sizes.items())
    except (OSError, ValueError, AttributeError):
        return False
