"""File names as people type or paste them."""

import asyncio
import os
from itertools import islice
from pathlib import Path

from textual.suggester import Suggester

from engine.model.errors import InputError

_MOST_NAMES = 5000


def typed_path(text: str) -> Path:
    """Quotes are dropped: a terminal adds them to a file that is dragged into it."""
    text = text.strip("'\"")
    if not text:
        raise InputError("give the name of a file")
    try:
        return Path(text).expanduser()
    except RuntimeError:
        return Path(text)


class PathSuggester(Suggester):
    """Completes the last part of a path; the right arrow takes the suggestion."""

    def __init__(self) -> None:
        super().__init__(use_cache=False, case_sensitive=True)

    async def get_suggestion(self, value: str) -> str | None:
        return await asyncio.to_thread(_complete, value)


def _complete(text: str) -> str | None:
    folder, start = os.path.split(text)
    try:
        with os.scandir(typed_path(folder or ".")) as entries:
            names = [
                entry.name + os.sep * entry.is_dir()
                for entry in islice(entries, _MOST_NAMES)
                if entry.name.startswith(start) and entry.name.isprintable()
            ]
    except (OSError, ValueError):
        return None
    return text + min(names)[len(start) :] if names else None
