"""Where in the user's input an error stands."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from engine.model.errors import InputError


class Location(NamedTuple):
    file: str
    part: str = ""
    """A sheet, row or line of the file."""

    def __str__(self) -> str:
        return f"{self.file}, {self.part}" if self.part else self.file

    def at(self, part: str) -> "Location":
        return Location(self.file, f"{self.part}, {part}" if self.part else part)

    def error(self, cause: object, kind: type[InputError] = InputError) -> InputError:
        """The part stays in the error's `cause`, for those who show that without the file."""
        error = kind(f"{self.part}: {cause}" if self.part else cause, file=self.file)
        error.args = (f"{self}: {cause}",)
        return error


@contextmanager
def errors_at(where: Location | str) -> Iterator[None]:
    """Adds a location, or the name of a flag or field, to an error that names no file yet."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        if isinstance(where, Location):
            raise where.error(error) from None
        raise InputError(f"{where}: {error}") from None
