"""The one error that users are meant to read."""


class InputError(ValueError):
    """A file, request or setting cannot be used. The message names the place and the cause.

    Code that needs one of its parts reads `file`, `column` or `cause`, and never the message.
    """

    def __init__(self, cause: object = "", *more: object, file: str = "", column: str = "") -> None:
        self.cause, self.file, self.column = str(cause), file, column
        place = [part for part in (file, column and f"column {column}") if part]
        super().__init__(": ".join([*place, self.cause]) if place else cause, *more)


def describe(error: BaseException) -> str:
    """An error that we did not expect, in one line."""
    return f"{type(error).__name__}: {error}"
