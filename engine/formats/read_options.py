"""What a user may say about a problem beside its file."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from engine.formats.files.location import Location
from engine.maps.profiles import SLOW_SPEEDS, Profile
from engine.model.errors import InputError
from engine.model.problem import MAX_VEHICLES
from engine.model.travel import EarthTravel, Rounding

YEARS = range(1971, 3000)
"""Those in which every system can tell the local time."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is the flag of the same name; None leaves the matter to the file."""

    fleet: Path | None = None
    rounding: Rounding | None = None
    depot: str | None = None
    """ "LAT,LON" or "X,Y", as the orders have it."""
    vehicles: int | None = None
    capacity: str | float | None = None
    """One number, or one for each dimension, as in "500,volume=4"."""
    shift: str | None = None
    """ "08:00-17:00", for vehicles that have no shift of their own."""
    reload: str | float | None = None
    """Minutes between two trips (with x, y, units of time), or "no" for one trip only."""
    matrix: Path | None = None
    osrm: str | None = None
    map: Path | None = None
    """An OpenStreetMap extract, for roads and addresses."""
    profile: Profile | None = None
    time_factor: float | None = None
    detour: float | None = None
    speed: float | None = None
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """Our name of a column to the file's header for it, or to several."""
    skip_bad_rows: bool = False
    date: str | None = None
    """Given as 2026-03-02, today or tomorrow, and kept in the first form."""
    vroom_costs: bool = False
    """A VROOM request means just what it does to VROOM, as with `--format vroom`."""

    def __post_init__(self) -> None:
        if self.date is not None:
            object.__setattr__(self, "date", _iso_date(str(self.date)))
        _check_range("vehicles", self.vehicles, 0, MAX_VEHICLES)
        _check_range("detour", self.detour, 1, 10)
        _check_range("speed", self.speed, 0.1, 1000)
        _check_range("time_factor", self.time_factor, 0.1, 10)
        if self.profile is not None:
            object.__setattr__(self, "profile", _profile(self.profile))
        if self.matrix and self.osrm:
            raise InputError("--matrix and --osrm both give the travel; use one of them")

    @property
    def estimate(self) -> EarthTravel:
        usual = SLOW_SPEEDS.get(self.profile or Profile.CAR, EarthTravel.speed)
        return EarthTravel(self.detour or EarthTravel.detour, self.speed or usual)

    def refuse(self, where: Location, reason: str, *options: str) -> None:
        """An option that cannot apply to a file must not pass in silence."""
        for option in options:
            if getattr(self, option) is not None:
                raise where.error(f"--{option} does not apply, because {reason}")


def _profile(name: object) -> Profile:
    try:
        return Profile(str(name).strip().lower())
    except ValueError:
        raise InputError(f"profile must be one of {', '.join(Profile)}, not {name}") from None


def _iso_date(text: str) -> str:
    word = text.strip().lower()
    if word in ("today", "tomorrow"):
        return str(datetime.date.today() + datetime.timedelta(days=word == "tomorrow"))
    try:
        date = datetime.date.fromisoformat(word)
    except ValueError:
        date = None
    if date is None or date.year not in YEARS:
        raise InputError(f"--date must be like 2026-03-02, or today or tomorrow, not {text}")
    return str(date)


def _check_range(name: str, value: object, low: float, high: float) -> None:
    if value is None:
        return
    if not isinstance(value, int | float) or math.isnan(value) or not low <= value <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:,.0f}, not {value}")
