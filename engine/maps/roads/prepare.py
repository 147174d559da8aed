"""Turns an extract into the files that OSRM routes on, once for each profile."""

import hashlib
import shutil
import time
from functools import cache, partial
from pathlib import Path
from threading import Event, Thread

from engine.maps.cache import cached_folder
from engine.maps.extract import Extract
from engine.maps.profiles import Profile
from engine.maps.progress import report
from engine.maps.roads.areas import area_sizes
from engine.maps.roads.child import Child
from engine.maps.roads.programs import Programs
from engine.model.errors import InputError

ROADS_FILE = "map.osrm"
_BYTES_OF_A_ROADS_WEIGHTS = 12
_LAYOUT = 3
"""Raise it when the steps change."""
_SECONDS_BETWEEN_REPORTS = 15.0


def prepared_roads(extract: Extract, profile: Profile, programs: Programs) -> Path:
    """The folder that holds `ROADS_FILE`."""
    digest = hashlib.sha256(f"{_LAYOUT} {_version(programs)}\n{_script(profile)}".encode())
    for path in sorted(programs.profiles.rglob("*.lua")):
        digest.update(path.read_bytes())
    build = partial(_prepare, extract, profile, programs)
    return cached_folder(extract, f"roads-{profile}", digest.hexdigest()[:12], build)


@cache
def _version(programs: Programs) -> str:
    child = Child(programs, programs.folder, "osrm-routed", "--version")
    try:
        words = " ".join(child.lines())
        if child.wait():
            raise InputError(f"OSRM in {programs.folder} does not run: {child.failure()}")
    finally:
        child.stop()
    return words


def _script(profile: Profile) -> str:
    is_truck = profile == Profile.TRUCK
    base = Profile.CAR if is_truck else profile
    rest = Path(__file__).with_name("profile.lua").read_text(encoding="utf-8")
    return f"local BASE, IS_TRUCK = '{base}', {str(is_truck).lower()}\n{rest}"


def _prepare(extract: Extract, profile: Profile, programs: Programs, folder: Path) -> None:
    name, source = extract.path.name, folder / f"map.{extract.format}"
    report(f"Preparing the roads of {name} for the profile {profile}. This happens once.")
    scripts = folder / "profiles"
    scripts.mkdir()
    for path in programs.profiles.rglob("*.lua"):  # Not copytree: it would copy "read-only".
        copy = scripts / path.relative_to(programs.profiles)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    (scripts / "routedesk.lua").write_text(_script(profile), encoding="utf-8")
    try:
        source.symlink_to(extract.path)
    except OSError:
        shutil.copyfile(extract.path, source)

    def run(step: str, *command: str) -> None:
        if failure := _run(Child(programs, folder, *command), f"{name}, step {step}"):
            if "no edges" in failure.lower():
                raise InputError(f"the map has no road for the profile {profile}", file=name)
            raise InputError(f"the roads cannot be prepared: {failure}", file=name)

    run("1 of 3: reading the roads", "osrm-extract", "-p", "profiles/routedesk.lua", source.name)
    # Not osrm-contract: its tables are quicker, but its own time soars on a grid of streets.
    roads = (folder / f"{ROADS_FILE}.enw").stat().st_size // _BYTES_OF_A_ROADS_WEIGHTS
    sizes = f"--max-cell-sizes={','.join(map(str, area_sizes(roads)))}"
    run("2 of 3: dividing them into areas", "osrm-partition", sizes, ROADS_FILE)
    run("3 of 3: measuring the ways through each area", "osrm-customize", ROADS_FILE)
    if Extract.open(extract.path).digest != extract.digest:
        raise InputError("the map was changed while it was being prepared; try again", file=name)
    source.unlink()
    shutil.rmtree(scripts)


def _run(child: Child, step: str) -> str:
    """Returns why it failed, if it did."""
    started, ended = time.monotonic(), Event()

    def remind() -> None:
        while not ended.wait(_SECONDS_BETWEEN_REPORTS):
            report(f"{step}, {time.monotonic() - started:.0f} s so far")

    try:
        report(step)
        Thread(target=remind, name="map progress", daemon=True).start()
        for _ in child.lines():
            pass
        return child.failure() if child.wait() else ""
    finally:
        ended.set()
        child.stop()
