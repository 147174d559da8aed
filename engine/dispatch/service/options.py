"""How a day is to be opened. Most fields are the flag of `run` with the same name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from engine.dispatch.inbox.file_stability import QuietPeriods
from engine.dispatch.service.clock import check_pace
from engine.dispatch.service.wall_clock import WallClock
from engine.dispatch.state.settings import DaySettings
from engine.formats.read_options import ReadOptions
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError


@dataclass(frozen=True, kw_only=True)
class DayOptions:
    read: ReadOptions = field(default_factory=ReadOptions)
    search: SearchSettings = field(default_factory=SearchSettings)
    day: Mapping[str, object] = field(default_factory=dict)
    """Changes to the day's settings, whose defaults depend on the problem."""
    inbox: Path = Path("inbox")
    folder: Path | None = None
    pace: float | None = None
    live: bool = False
    dynamic: float | None = None
    cancel: float = 0.0
    new: bool = False
    """Start afresh even if the folder holds a day."""
    catch_up: bool = False
    """The drivers kept to the plan until now, so a live clock may jump at the opening."""
    unattended: bool = False
    """Nobody can be asked, so a jump of the clock at the opening is refused."""
    ask_about_columns: bool = False
    """A new day whose columns are in doubt is not opened, so that the operator can be asked."""
    wall: WallClock = field(default_factory=WallClock)
    quiet_periods: QuietPeriods = field(default_factory=QuietPeriods)

    def __post_init__(self) -> None:
        check_pace(self.pace or 0.0)
        DaySettings().changed(self.day)
        if self.live and self.pace is not None:
            raise InputError("--live and --pace both set the clock; use one of them")

    @property
    def scenario_key(self) -> list[object]:
        """What decides the scenario."""
        seeded = self.dynamic or self.cancel
        return [self.dynamic, float(self.cancel), self.search.seed if seeded else None]
