"""Keeps a second program out of a folder. The system lifts a lock when its holder dies."""

from pathlib import Path

from filelock import FileLock, Timeout

from engine.model.errors import InputError

_NAME = ".routedesk.lock"


class FolderLock:
    def __init__(self, folder: Path, noun: str, flag: str) -> None:
        self.folder, self._noun, self._flag = folder, noun, flag
        self._path = folder / _NAME
        self._inode = 0
        self._lock = FileLock(self._path, blocking=False, thread_local=False)

    def acquire(self) -> None:
        """Also takes the lock anew where the folder has been replaced since."""
        if self._lock.is_locked and self._is_same_file():
            return
        self.release()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
            self._inode = self._path.stat().st_ino
        except Timeout:
            raise InputError(
                f"another routedesk is using the {self._noun} {self.folder}; "
                f"stop it, or name another folder with {self._flag}"
            ) from None
        except OSError as error:
            cause = "it is a file" if self.folder.is_file() else error.strerror
            raise InputError(
                f"the {self._noun} {self.folder} cannot be written: {cause}; "
                f"name another folder with {self._flag}"
            ) from None

    def release(self) -> None:
        self._lock.release(force=True)

    def _is_same_file(self) -> bool:
        try:
            return self._path.stat().st_ino == self._inode
        except OSError:
            return False
