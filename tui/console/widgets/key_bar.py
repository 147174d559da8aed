"""The footer: the keys that apply now, as many as fit, with help and quit always among them."""

from collections.abc import Callable, Sequence

from textual import events
from textual.binding import Binding

from tui.console.text import Line, Span, fit_line, line_width
from tui.console.widgets.drawing import Drawing

_ALWAYS = ("help", "quit")


class KeyBar(Drawing):
    DEFAULT_CSS = "KeyBar { dock: bottom; height: 1; background: $surface; }"

    def __init__(self, extra: Callable[[], Sequence[str]] = tuple) -> None:
        """`extra` names actions to offer although their bindings are hidden."""
        super().__init__()
        self._extra = extra
        self._key_at: list[str] = []

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.draw(self._keys))
        self.draw(self._keys)

    async def on_click(self, event: events.Click) -> None:
        if event.x < len(self._key_at) and self._key_at[event.x]:
            self.app.simulate_key(self._key_at[event.x])

    def _keys(self, width: int, height: int) -> list[Line]:
        active: dict[str, Binding] = {}
        for entry in self.screen.active_bindings.values():
            known = active.get(entry.binding.action)
            if known is None or (entry.binding.show and not known.show):
                active[entry.binding.action] = entry.binding
        shown = {action: binding for action, binding in active.items() if binding.show}
        shown |= {action: active[action] for action in self._extra() if action in active}
        last = [shown.pop(action) for action in _ALWAYS if action in shown]
        room = width - sum(line_width(self._spans(binding)) for binding in last)
        spans: list[Span] = []
        self._key_at = []
        for binding in shown.values():
            if line_width([*spans, *self._spans(binding)]) <= room:
                spans += self._spans(binding)
                self._key_at += [binding.key] * line_width(self._spans(binding))
        spans = fit_line(spans, room)
        self._key_at += [""] * (room - len(self._key_at))
        for binding in last:
            spans += self._spans(binding)
            self._key_at += [binding.key] * line_width(self._spans(binding))
        return [spans]

    def _spans(self, binding: Binding) -> Line:
        key = self.app.get_key_display(binding)
        return [(f" {key} ", "bold accent"), (f"{binding.description} ", "")]
