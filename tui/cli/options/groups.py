"""Turns a command into what Typer needs. A parameter that is a dataclass stands for its fields."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, get_args, get_type_hints

import typer

from tui.cli.printing.output import warn


def panel_flag(panel: str, name: str, metavar: str | None, help: str, default: str = "") -> Any:
    """A flag that `--help` lists under the heading `panel`."""
    return typer.Option(
        name, metavar=metavar, help=help, show_default=default or False, rich_help_panel=panel
    )


def expand_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer must see it, with one parameter a flag."""
    hints = get_type_hints(command, include_extras=True)
    groups: dict[str, Any] = {name: hint for name, hint in hints.items() if _is_group(hint)}
    flags = []
    for parameter in inspect.signature(command).parameters.values():
        if parameter.name in groups:
            flags += _flags_of(groups[parameter.name])
        else:
            flags.append(
                parameter.replace(kind=parameter.KEYWORD_ONLY, annotation=hints[parameter.name])
            )
    # Typer would silently keep the last of a repeated flag, so it is asked for all of them.
    single = {flag.name: flag.default for flag in flags if _takes_one_path(flag)}
    flags = [_repeatable(flag) if flag.name in single else flag for flag in flags]

    @wraps(command)
    def expanded(**values: Any) -> None:
        values |= {name: _last(values[name]) or default for name, default in single.items()}
        filled = {
            name: group(**{field.name: values.pop(field.name) for field in fields(group)})
            for name, group in groups.items()
        }
        command(**values, **filled)

    expanded.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
    expanded.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return expanded


def _is_group(hint: object) -> bool:
    return isinstance(hint, type) and is_dataclass(hint)


def _flags_of(group: Any) -> list[inspect.Parameter]:
    hints = get_type_hints(group, include_extras=True)
    kind = inspect.Parameter.KEYWORD_ONLY
    return [
        inspect.Parameter(field.name, kind, default=field.default, annotation=hints[field.name])
        for field in fields(group)
    ]


def _takes_one_path(flag: inspect.Parameter) -> bool:
    kind, *notes = get_args(flag.annotation) or [None]
    return kind in (Path, Path | None) and isinstance(notes[0], typer.models.OptionInfo)


def _repeatable(flag: inspect.Parameter) -> inspect.Parameter:
    option = get_args(flag.annotation)[1]
    return flag.replace(annotation=Annotated[list[Path] | None, option], default=None)


def _last(paths: list[Path] | None) -> Path | None:
    if paths and len(set(paths)) > 1:
        warn(f"{', '.join(map(str, paths))} are given for one flag; only {paths[-1]} is used")
    return paths[-1] if paths else None
