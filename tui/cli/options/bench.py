"""The search flags as `bench` takes them: each a list of values to try."""

import re
from dataclasses import asdict, dataclass
from itertools import product
from typing import Annotated, Any

import typer

from engine.genetic.budget import Budget
from engine.genetic.settings import SearchSettings
from engine.model.errors import InputError
from engine.model.settings import Rule
from tui.cli.options.search import search_budget

_PANEL = "Grid: each takes a list, such as 10,50,200 or 1-5"
_RANGE = re.compile(r"([0-9]{1,10})-([0-9]{1,10})")
_LONGEST_RANGE = 10_000


def list_flag(name: str, help: str, default: object = False) -> Any:
    return typer.Option(
        f"--{name.replace('_', '-')}",
        help=f"{help}.",
        metavar="LIST",
        show_default=default is not False and str(default),
        rich_help_panel=_PANEL,
    )


def _setting(name: str) -> Any:
    rule = SearchSettings.rules()[name]
    choices = f" ({rule.allowed})" if issubclass(rule.type, str) else ""
    return list_flag(name, rule.help + choices, getattr(SearchSettings(), name))


@dataclass(frozen=True)
class GridFlags:
    seconds: Annotated[str | None, list_flag("seconds", "Time budget of each run", 5)] = None
    generations: Annotated[str | None, list_flag("generations", "Generations in each run")] = None
    seed: Annotated[str | None, _setting("seed")] = None
    workers: Annotated[str | None, _setting("workers")] = None
    preset: Annotated[str | None, _setting("preset")] = None
    population: Annotated[str | None, _setting("population")] = None
    selection: Annotated[str | None, _setting("selection")] = None
    crossover: Annotated[str | None, _setting("crossover")] = None
    mutation: Annotated[str | None, _setting("mutation")] = None
    stagnation: Annotated[str | None, _setting("stagnation")] = None
    objective: Annotated[str | None, _setting("objective")] = None
    vehicle_cost: Annotated[str | None, _setting("vehicle_cost")] = None
    max_vehicles: Annotated[str | None, _setting("max_vehicles")] = None

    def values(self) -> dict[str, list[Any]]:
        """The settings that were given, each with its values."""
        given, rules = asdict(self), SearchSettings.rules()
        return {
            name: parse_list(name, given[name], rule)
            for name, rule in rules.items()
            if given[name] is not None
        }

    def budgets(self) -> list[Budget]:
        seconds = parse_list("seconds", self.seconds, Rule("", float))
        generations = parse_list("generations", self.generations, Rule("", int))
        return [search_budget(*limits) for limits in product(seconds, generations)]


def parse_list(name: str, text: str | None, rule: Rule) -> list[Any]:
    """A flag that was not given has the one value None."""
    if text is None:
        return [None]
    items: list[object] = []
    for item in text.split(","):
        if span := _RANGE.fullmatch(item.strip()):
            numbers = range(int(span[1]), int(span[2]) + 1)
            if not 0 < len(numbers) <= _LONGEST_RANGE:
                raise InputError(f"{name}: {item} must rise, by less than {_LONGEST_RANGE:,}")
            items += numbers
        else:
            items.append(item.strip() or "nothing")
    return list(dict.fromkeys(rule.parse(name, item) for item in items))
