"""The flags that `run` and `simulate` share."""

from dataclasses import asdict, dataclass
from functools import partial
from typing import Annotated, Any

from engine.dispatch.state.settings import DaySettings, Idle, Tracking, Trips
from engine.formats.settings_file import SettingsFile
from tui.cli.options.groups import panel_flag
from tui.cli.options.policy import PolicyFlags

day_flag = partial(panel_flag, "Day")


def _setting(name: str, metavar: str | None, default: str) -> Any:
    return day_flag(f"--{name}", metavar, f"{DaySettings.rules()[name].help}.", default)


Cancel = Annotated[
    float, day_flag("--cancel", "SHARE", "Cancel this share of the orders during the day.")
]
Progress = Annotated[Tracking | None, _setting("progress", None, "assumed")]


@dataclass(frozen=True)
class DayFlags(PolicyFlags):
    steadiness: Annotated[
        float | None,
        _setting("steadiness", "X", "15% of the mean leg from the depot for tables; else 0"),
    ] = None
    idle: Annotated[Idle | None, _setting("idle", None, "auto")] = None
    trips: Annotated[Trips | None, _setting("trips", None, "many")] = None

    def simulated(self, file: SettingsFile) -> dict[str, object]:
        """For a day in which no driver reports."""
        return self.changes(file, Tracking.ASSUMED)

    def changes(self, file: SettingsFile, progress: Tracking | None = None) -> dict[str, object]:
        """The flags, over the [day] section of the settings file."""
        file.apply("day", DaySettings())
        flags = asdict(self) | {"progress": progress}
        given = {name: value for name, value in flags.items() if value is not None}
        DaySettings().changed(given)
        return {**file.section("day"), **given}
