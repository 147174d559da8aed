"""The flags that steer a search, shared by every command that runs one."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from engine.formats.settings_file import SettingsFile
from engine.genetic.budget import Budget
from engine.genetic.settings import Objective, Preset, SearchSettings, Selection
from tui.cli.options.groups import panel_flag

_PANEL = "Search"


def _flag(name: str) -> Any:
    """A flag that takes its help and shown default from the setting, which also checks it."""
    rule = SearchSettings.rules()[name]
    return typer.Option(
        f"--{name.replace('_', '-')}",
        help=f"{rule.help}.",
        metavar={int: "N", float: "X"}.get(rule.type),
        show_default=str(getattr(SearchSettings(), name)),
        rich_help_panel=_PANEL,
    )


Seconds = Annotated[
    float | None,
    panel_flag(
        _PANEL, "--seconds", "S", "Time budget, with reading and set-up but not a first compile."
    ),
]
Generations = Annotated[
    int | None,
    panel_flag(
        _PANEL,
        "--generations",
        "N",
        "Stop after this many generations. Without --seconds, a run can be repeated exactly.",
    ),
]
Workers = Annotated[int | None, _flag("workers")]
Seed = Annotated[int | None, _flag("seed")]
PresetOption = Annotated[Preset | None, _flag("preset")]
Population = Annotated[int | None, _flag("population")]
SelectionOption = Annotated[Selection | None, _flag("selection")]
Crossover = Annotated[float | None, _flag("crossover")]
Mutation = Annotated[float | None, _flag("mutation")]
Stagnation = Annotated[int | None, _flag("stagnation")]
ObjectiveOption = Annotated[Objective | None, _flag("objective")]
VehicleCost = Annotated[float | None, _flag("vehicle_cost")]
MaxVehicles = Annotated[int | None, _flag("max_vehicles")]
SettingsPath = Annotated[
    Path | None,
    typer.Option(
        "--settings",
        metavar="FILE",
        help="A TOML file of settings; flags win over it.",
        show_default="routedesk.toml, if it is there",
    ),
]
OutPaths = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help="Write the plan as .csv, .xlsx, .html, .txt, .geojson, .json or .sol. May repeat.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON on stdout.")]


@dataclass(frozen=True)
class GeneticFlags:
    """The settings that both searches have."""

    workers: Workers = None
    seed: Seed = None
    preset: PresetOption = None
    population: Population = None
    selection: SelectionOption = None
    crossover: Crossover = None
    mutation: Mutation = None
    stagnation: Stagnation = None

    def settings(self, file: SettingsFile) -> SearchSettings:
        return file.apply("search", SearchSettings()).changed(asdict(self))


@dataclass(frozen=True)
class SearchFlags(GeneticFlags):
    """The settings of the routing search."""

    objective: ObjectiveOption = None
    vehicle_cost: VehicleCost = None
    max_vehicles: MaxVehicles = None


def search_budget(
    seconds: float | None, generations: int | None, default_seconds: float = 5.0
) -> Budget:
    """Generations alone bring no time limit with them, so that such a run can repeat."""
    if seconds is None and generations is None:
        return Budget(default_seconds)
    return Budget(seconds, generations)
