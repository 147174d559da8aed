"""`routedesk examples`: copies the bundled files to where a user can edit them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

import instances
from engine.formats.files.atomic import replace_file
from engine.model.errors import InputError
from tui.cli.printing.output import note, say


def examples(
    folder: Annotated[Path, typer.Argument(metavar="[FOLDER]", help="Where to put them.")] = Path(
        "routedesk-examples"
    ),
) -> None:
    """Copy the demo day's tables, the example request files and the sample problems."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; name a folder")
    for source, name in _bundled_files():
        target, content = folder / name, source.read_bytes()
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            replace_file(target, content)
        elif not target.is_file() or target.read_bytes() != content:
            note(f"{target} differs from the example, and is kept as it is")
            continue
        say(str(target))
    note(f"While the demo runs, copy a file from {folder / 'requests'} into its inbox.")


def _bundled_files() -> Iterator[tuple[Path, Path]]:
    """Each file with its place among the copies."""
    package = Path(instances.__file__).parent
    folders = {folder.name: folder for folder in package.glob("[!_.]*") if folder.is_dir()}
    for name, folder in sorted((folders | {"requests": instances.demo_requests()}).items()):
        for source in sorted(folder.iterdir()):
            if source.is_file():
                yield source, Path(name, source.name)
