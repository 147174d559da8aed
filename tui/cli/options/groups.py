"""Lets several commands share flags: a parameter that is a dataclass stands for its fields."""

import inspect
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any, get_type_hints

import typer

from tui.cli.options.repeats import as_repeatable, last_path, takes_one_path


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
    single = [flag for flag in flags if takes_one_path(flag)]
    flags = [as_repeatable(flag) if flag in single else flag for flag in flags]

    @wraps(command)
    def expanded(**values: Any) -> None:
        values |= {flag.name: last_path(flag, values[flag.name]) for flag in single}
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
