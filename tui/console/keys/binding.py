"""The app's bindings stay out of the footer until a view asks for them."""

from textual.binding import Binding


def key(keys: str, action: str, label: str, tooltip: str, group: str) -> Binding:
    """The footer shows the label; help and the palette show the tooltip, under the group."""
    return Binding(keys, action, label, show=False, tooltip=tooltip, group=Binding.Group(group))
