"""The flags that say how a problem is read, shared by every command that reads one."""

from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from engine.formats.read_options import ReadOptions
from engine.formats.settings_file import SettingsFile
from engine.maps.profiles import Profile
from engine.model.errors import InputError
from engine.model.travel import EarthTravel, Rounding
from tui.cli.options.groups import panel_flag

_TRAVEL_SETTINGS: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(("detour", "speed", "time_factor"), (int, float)),
    **dict.fromkeys(("osrm", "map", "profile"), (str,)),
}
_flag = partial(panel_flag, "Problem")

Round = Annotated[
    Rounding | None,
    _flag("--round", None, "How legs between x, y are rounded.", "exact; nearest for a CVRP file"),
]


@dataclass(frozen=True)
class ProblemFlags:
    fleet: Annotated[Path | None, _flag("--fleet", "FILE", "The vehicles for an orders table.")] = (
        None
    )
    depot: Annotated[
        str | None,
        _flag(
            "--depot",
            "LAT,LON",
            "Where vehicles start and end; X,Y in the plane; with --map, an address.",
        ),
    ] = None
    vehicles: Annotated[
        int | None, _flag("--vehicles", "N", "How many vehicles, where there is no fleet table.")
    ] = None
    capacity: Annotated[
        str | None, _flag("--capacity", "C", "What a vehicle holds: 500, or 500,volume=4.")
    ] = None
    shift: Annotated[
        str | None, _flag("--shift", "FROM-TO", "For vehicles without a shift: 08:00-17:00.")
    ] = None
    reload: Annotated[
        str | None,
        _flag(
            "--reload",
            "MINUTES",
            "Time at the depot between trips, or no for one trip.",
            "15 for tables",
        ),
    ] = None
    rounding: Round = None
    matrix: Annotated[
        Path | None, _flag("--matrix", "FILE", "Driving times and distances for an orders table.")
    ] = None
    osrm: Annotated[
        str | None, _flag("--osrm", "URL", "Take road times from your own OSRM server.")
    ] = None
    map: Annotated[
        Path | None, _flag("--map", "FILE", "Roads and addresses from an OpenStreetMap extract.")
    ] = None
    profile: Annotated[
        Profile | None, _flag("--profile", None, "Whose roads and speeds, with --map.", "car")
    ] = None
    time_factor: Annotated[
        float | None, _flag("--time-factor", "F", "Multiplies the road times.", "1")
    ] = None
    detour: Annotated[
        float | None,
        _flag(
            "--detour",
            "X",
            "The ratio of road length to straight length.",
            f"{EarthTravel.detour:g}",
        ),
    ] = None
    speed: Annotated[
        float | None, _flag("--speed", "KM/H", "For estimated legs.", f"{EarthTravel.speed:g}")
    ] = None
    skip_bad_rows: Annotated[
        bool, _flag("--skip-bad-rows", None, "Leave bad rows out, with a warning for each.")
    ] = False
    date: Annotated[
        str | None,
        _flag("--date", "DATE", "The day's date: 2026-03-02, today or tomorrow.", "the file's"),
    ] = None

    @property
    def inputs(self) -> list[Path]:
        """The files that these flags name."""
        return [path for path in (self.fleet, self.matrix, self.map) if path]

    def options(self, file: SettingsFile) -> ReadOptions:
        """The flags, over the [travel] and [columns] sections of the settings file."""
        travel = _travel_section(file)
        if self.matrix or self.map:
            travel.pop("osrm", None)
        # The file is for every run, so what it says of roads yields where there are none.
        has_server = self.osrm or "osrm" in travel
        if has_server or self.matrix or not (self.map or "map" in travel):
            travel.pop("profile", None)
            if not has_server:
                travel.pop("time_factor", None)
        flags = {name: value for name, value in asdict(self).items() if value is not None}
        return ReadOptions(**travel | flags, columns=file.columns)


def _travel_section(file: SettingsFile) -> dict[str, Any]:
    section = dict(file.section("travel"))
    try:
        for name, value in section.items():
            if name not in _TRAVEL_SETTINGS:
                raise InputError(f"there is no setting {name}; try {', '.join(_TRAVEL_SETTINGS)}")
            if type(value) not in _TRAVEL_SETTINGS[name]:
                wanted = "in quotes" if str in _TRAVEL_SETTINGS[name] else "a number"
                raise InputError(f"{name} must be {wanted}")
        if "map" in section:
            section["map"] = file.path.parent / section["map"]
        ReadOptions(**section)
    except InputError as error:
        raise InputError(f"{file.path}, [travel]: {error}") from None
    return section
