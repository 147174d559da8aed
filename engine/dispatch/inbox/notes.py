"""Small hidden files in which the inbox keeps what it must know after a restart."""

import json
import os
from pathlib import Path
from typing import Any

from engine.formats.files.atomic import replace_file


class Note:
    """A JSON object on the first line. One that is missing or unreadable is empty."""

    def __init__(self, inbox: Path, name: str) -> None:
        self._path = inbox / f".routedesk.{name}"

    def read(self) -> dict[str, Any]:
        try:
            content = json.loads(self._path.read_bytes().partition(b"\n")[0])
        except (OSError, ValueError):
            return {}
        return content if isinstance(content, dict) else {}

    def write(self, content: dict[str, Any]) -> None:
        replace_file(self._path, json.dumps(content).encode() + b"\n")

    def write_quickly(self, content: dict[str, Any]) -> None:
        """Outlives the process, though perhaps not a power cut."""
        with os.fdopen(os.open(self._path, os.O_WRONLY | os.O_CREAT, 0o666), "wb") as file:
            file.write(json.dumps(content).encode() + b"\n")
