"""The one error that users are meant to read."""


class InputError(ValueError):
    """A file, request or setting cannot be used. The message names the place and the cause."""
