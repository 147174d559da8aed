"""The app's bindings stay out of the footer until a view asks for them."""

from textual.binding import Binding

MENUS, ORDER, VEHICLE = "Start here", "The selected order", "The selected vehicle"
CLOCK, SEARCH, FILES = "Clock", "Search", "Files"


def key(
    keys: str, action: str, label: str, tooltip: str, group: str, *, priority: bool = False
) -> Binding:
    """The footer shows the label; help and the palette show the tooltip, under the group."""
    return Binding(
        keys,
        action,
        label,
        show=False,
        priority=priority,
        key_display="enter" if keys == "enter" else None,
        tooltip=tooltip,
        group=Binding.Group(group),
    )


def _pair(letter: str, name: str, less: str, more: str) -> list[Binding]:
    return [
        key(letter, f"step('{name}', -1)", less, less, SEARCH),
        key(letter.upper(), f"step('{name}', 1)", more, more, SEARCH),
    ]


TUNING_KEYS = (
    *_pair("p", "population", "Smaller population", "Larger population"),
    *_pair("c", "crossover", "Less crossover", "More crossover"),
    *_pair("m", "mutation", "Less mutation", "More mutation"),
    *_pair("w", "workers", "Fewer workers", "More workers"),
    key("s", "step('selection', 1)", "Selection", "Switch elite and roulette", SEARCH),
)
"""For an app that has `action_step(name, direction)`."""
