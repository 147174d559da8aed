"""A problem from a file of any format that we read."""

from pathlib import Path

from engine.formats.read_options import ReadOptions
from engine.formats.solomon import is_solomon, read_solomon
from engine.formats.text import MEGABYTE, Warn, decode, ignore, read_bytes
from engine.formats.vrplib import read_vrplib
from engine.model.problem import Problem

__all__ = ["ReadOptions", "read_problem"]


def read_problem(path: Path, options: ReadOptions = ReadOptions(), warn: Warn = ignore) -> Problem:
    path = Path(path)
    text = decode(read_bytes(path, 100 * MEGABYTE), path.name, warn)
    read = read_solomon if is_solomon(text[:4000]) else read_vrplib
    return read(text, path.name, options, warn)
