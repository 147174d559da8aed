"""The flags that say what makes a plan good, for every command that plans or checks."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

from engine.dispatch.state.settings import DaySettings
from engine.formats.settings_file import SettingsFile
from engine.model.policy import Policy
from tui.cli.options.groups import panel_flag

if TYPE_CHECKING:
    from engine.model.problem import Problem


def _setting(name: str, metavar: str) -> Any:
    flag = f"--{name.replace('_', '-')}"
    return panel_flag("Costs and margins", flag, metavar, f"{Policy.rules()[name].help}.", "0")


@dataclass(frozen=True)
class PolicyFlags:
    hour_cost: Annotated[float | None, _setting("hour_cost", "C")] = None
    balance: Annotated[float | None, _setting("balance", "W")] = None
    margin: Annotated[float | None, _setting("margin", "MIN")] = None
    late: Annotated[float | None, _setting("late", "MIN")] = None

    def applied_to(self, problem: "Problem", file: SettingsFile | None) -> "Problem":
        """The flags, over the [day] section of the settings file, over the problem's own policy."""
        policy = problem.policy
        if file is not None:
            policy = file.apply("day", DaySettings.for_problem(problem)).policy
        flags = {name: getattr(self, name) for name in Policy.rules()}
        return replace(problem, policy=policy.changed(flags))
