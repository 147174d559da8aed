"""The TOML settings file. Flags win over it, and it wins over the defaults."""

import json
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from engine.formats.files.atomic import replace_file
from engine.formats.files.location import Location, errors_at
from engine.model.errors import InputError
from engine.model.settings import Settings

DEFAULT_PATH = Path("routedesk.toml")
SECTIONS = ("search", "day", "travel", "columns")
_MAX_BYTES = 100_000

_Columns = Mapping[str, str | Sequence[str]]
Chosen = TypeVar("Chosen", bound=Settings)


@dataclass(frozen=True)
class SettingsFile:
    path: Path = DEFAULT_PATH
    """Where the settings came from, or where they would be saved."""
    sections: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def section(self, name: str) -> Mapping[str, Any]:
        return self.sections.get(name, {})

    @property
    def columns(self) -> dict[str, str | list[str]]:
        """`fleet.id = "Plate"` is a nested table in TOML, and names a column of the fleet."""
        columns = dict(self.section("columns"))
        if isinstance(columns.get("fleet"), dict):
            columns |= {f"fleet.{name}": header for name, header in columns.pop("fleet").items()}
        for name, header in columns.items():
            texts = header if isinstance(header, list) else [header]
            if not all(isinstance(text, str) for text in texts):
                raise InputError(f'{self.path}, [columns]: write it like {name} = "Your header"')
        return columns

    def apply(self, name: str, settings: Chosen) -> Chosen:
        """The settings as one section changes them; a complaint names the file and section."""
        with errors_at(Location(str(self.path), f"[{name}]")):
            return settings.changed(self.section(name))


def read_settings(path: Path | None = None) -> SettingsFile:
    """A named file must exist; without a name, `routedesk.toml` is read if it is there."""
    if path is None and not DEFAULT_PATH.exists():
        return SettingsFile()
    path = path or DEFAULT_PATH
    text = _read_text(path)
    try:
        sections = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        example = 'A setting reads like selection = "elite"'
        raise InputError(f"{path} is not valid TOML: {error}. {example}") from None
    for name, section in sections.items():
        if name not in SECTIONS or not isinstance(section, dict):
            known = ", ".join(f"[{section}]" for section in SECTIONS)
            raise InputError(
                f"{name} is not a section; settings stand under {known}", file=str(path)
            )
    return SettingsFile(path, sections)


def save_settings(path: Path, section: str, settings: Settings) -> None:
    """Rewrites the values of one section, and keeps the rest of the file with its comments."""
    import tomlkit

    text = ""
    if path.exists():
        read_settings(path)  # A file that we do not understand is not ours to rewrite.
        text = _read_text(path)
    document = tomlkit.parse(text)
    table = document.setdefault(section, tomlkit.table())
    for name in settings.rules():
        value = getattr(settings, name)
        table[name] = str(value) if isinstance(value, StrEnum) else value
    replace_file(path, tomlkit.dumps(document).encode())


def save_columns(path: Path, before: _Columns, after: _Columns) -> None:
    """Makes the changes from `before` to `after` in [columns], and keeps all else in the file."""
    import tomlkit

    exists = path.exists()
    stored = header_lists(read_settings(path).columns) if exists else {}
    document = tomlkit.parse(_read_text(path) if exists else "")
    table = document.setdefault("columns", tomlkit.table())
    old, new = header_lists(before), header_lists(after)
    for name in {**old, **new}:
        was, now = old.get(name, []), new.get(name, [])
        kept = [title for title in stored.get(name, []) if title in now or title not in was]
        titles = kept + [title for title in now if title not in was and title not in kept]
        if titles == stored.get(name, []):
            continue
        own = name.removeprefix("fleet.")
        is_nested = own != name and own in table.get("fleet", ())
        holder, key = (table["fleet"], own) if is_nested else (table, name)
        if titles:
            holder[key] = tomlkit.value(_toml(titles))
        else:
            del holder[key]
    replace_file(path, tomlkit.dumps(document).encode())


def header_lists(columns: _Columns) -> dict[str, list[str]]:
    return {name: [its] if isinstance(its, str) else list(its) for name, its in columns.items()}


def column_line(name: str, titles: Sequence[str]) -> str:
    """An entry of [columns], as the user would type it."""
    return f"{name if name.isascii() else _toml(name)} = {_toml(list(titles))}"


def _toml(text: str | list[str]) -> str:
    """JSON's strings, and lists of them, are also TOML's."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _read_text(path: Path) -> str:
    where = Location(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise where.error(f"the settings file cannot be read: {error.strerror}") from None
    if len(data) > _MAX_BYTES:
        raise where.error(f"a settings file may have at most {_MAX_BYTES:,} bytes")
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise where.error("the settings file is not in UTF-8; save it as that") from None
