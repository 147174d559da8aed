"""Warns when a flag that takes one file is repeated. Typer would silently keep the last."""

from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any, get_args

from typer.models import OptionInfo

from tui.cli.printing.output import warn


def takes_one_path(flag: Parameter) -> bool:
    kind, *notes = get_args(flag.annotation) or [None]
    return kind in (Path, Path | None) and any(isinstance(note, OptionInfo) for note in notes)


def as_repeatable(flag: Parameter) -> Parameter:
    annotation: Any = Annotated[list[Path] | None, get_args(flag.annotation)[1]]
    return flag.replace(annotation=annotation, default=None)


def last_path(flag: Parameter, paths: list[Path] | None) -> Path | None:
    if paths and len(set(paths)) > 1:
        warn(f"{', '.join(map(str, paths))} are given for one flag; only {paths[-1]} is used")
    return paths[-1] if paths else flag.default
