"""Finds OSRM's programs, and the profiles that came with them."""

import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from engine.maps.extract import INSTALL
from engine.model.errors import InputError

_NEEDED = ("osrm-extract", "osrm-partition", "osrm-customize", "osrm-routed")
_PROFILE_FOLDERS = ("share/profiles", "share/osrm/profiles", "profiles")


@dataclass(frozen=True)
class Programs:
    folder: Path
    profiles: Path

    def path(self, name: str) -> str:
        return shutil.which(name, path=self.folder) or str(self.folder / name)

    @property
    def environment(self) -> dict[str, str]:
        # The router would log each request, and so each customer's place.
        environment = os.environ | {"DISABLE_ACCESS_LOGGING": "1"}
        libraries = self.folder.parent.parent / "osrm_bindings.libs"
        if os.name == "nt" and libraries.is_dir():
            environment["PATH"] = os.pathsep.join([str(libraries), os.environ.get("PATH", "")])
        return environment


def find_programs() -> Programs:
    if named := os.environ.get("OSRM_HOME"):
        if found := _programs_in(Path(named).absolute()):
            return found
        raise InputError(
            f"OSRM_HOME is {named}, which lacks bin/ with {', '.join(_NEEDED)}, "
            "or share/profiles/ with car.lua"
        )
    for home in _homes():
        if found := _programs_in(home):
            return found
    raise InputError(
        f"--map needs OSRM's programs, and they are not installed. With Python 3.12 or later: "
        f"{INSTALL}. In a checkout, with any Python: make osrm. Or install OSRM yourself, and "
        "put it on PATH or name its folder in OSRM_HOME"
    )


def _homes() -> Iterator[Path]:
    package = find_spec("osrm")
    yield from map(Path, (package and package.submodule_search_locations) or ())
    yield Path(sys.prefix) / "osrm" / "osrm"  # Where `make osrm` puts them.
    if router := shutil.which("osrm-routed"):
        yield Path(router).resolve().parent.parent


def _programs_in(home: Path) -> Programs | None:
    for folder in (home / "bin", home / "build"):
        if all(shutil.which(name, path=folder) for name in _NEEDED):
            for profiles in (home / name for name in _PROFILE_FOLDERS):
                if (profiles / "car.lua").is_file():
                    return Programs(folder, profiles)
    return None
