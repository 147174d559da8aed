"""A form's field for an address, with the map's suggestions below it."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Thread

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input, Static

from engine.maps.extract import CREDIT
from engine.model.errors import InputError, describe
from tui.console.text import plain

Suggest = Callable[[str], list[str]]
"""It may take long, as the first call may have to index the map."""

_SHORTEST = 2
_SECONDS_UNTOLD = 0.4


class AddressInput(Vertical):
    DEFAULT_CSS = """
    AddressInput { height: auto; }
    AddressInput > Static {
        display: none; padding-left: 16; text-wrap: nowrap; text-overflow: ellipsis;
    }
    """

    @dataclass
    class Suggested(Message):
        typed: str
        addresses: list[str]
        fault: str = ""

    def __init__(self, row: Widget, suggest: Suggest) -> None:
        super().__init__()
        self._row, self._suggest = row, suggest
        self._asked: str | None = None
        self._settled: str | None = None
        """A text that the user did not type, and that needs no suggestions."""
        self.addresses: list[str] = []
        self._chosen = -1

    def compose(self) -> ComposeResult:
        yield self._row
        yield Static(classes="suggestions")

    @property
    def _input(self) -> Input:
        return self.query_one(Input)

    def on_mount(self) -> None:
        self._settled = self._input.value

    def on_input_changed(self) -> None:
        self._chosen = -1
        self._ask()

    def on_descendant_blur(self) -> None:
        self._show([])

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if self._chosen >= 0:
            event.stop()
            self._input.value = self._settled = plain(self.addresses[self._chosen])
            self._input.action_end()
        self._show([])

    def move(self, step: int) -> bool:
        """Moves among the suggestions, and tells whether there was one to move to or from."""
        if not self.addresses or not -1 <= self._chosen + step < len(self.addresses):
            return False
        self._show(self.addresses, self._chosen + step)
        return True

    def _ask(self) -> None:
        """One question at a time; what is typed meanwhile is asked next."""
        typed = self._input.value
        if typed == self._settled or len(typed.strip()) < _SHORTEST or not self._input.has_focus:
            self._show([])
        elif self._asked is None:
            self._asked = typed
            # Not a worker: the program's end would wait for it.
            Thread(target=self._look, args=(typed,), name="suggest", daemon=True).start()
            self.set_timer(_SECONDS_UNTOLD, lambda: self._tell_of_wait(typed))

    def _look(self, typed: str) -> None:
        try:
            answer = self.Suggested(typed, self._suggest(typed))
        except Exception as error:
            fault = str(error) if isinstance(error, InputError) else describe(error)
            answer = self.Suggested(typed, [], fault)
        self.post_message(answer)

    def _tell_of_wait(self, typed: str) -> None:
        if self._asked == typed and self._input.has_focus:
            self._show([], remark="reading the map's addresses…")

    def on_address_input_suggested(self, answer: Suggested) -> None:
        answer.stop()
        self._asked = None
        if answer.typed != self._input.value:
            self._ask()
        elif self._input.has_focus:
            self._show(answer.addresses, remark=answer.fault)

    def _show(self, addresses: list[str], chosen: int = -1, remark: str = "") -> None:
        self.addresses, self._chosen = addresses, chosen
        lines = [
            Content.styled(plain(text), "reverse" if index == chosen else "")
            for index, text in enumerate(addresses)
        ]
        if remark := remark or f"↓ enter · {CREDIT}" * bool(addresses):
            lines.append(Content.styled(plain(remark), "dim"))
        shown = self.query_one(".suggestions", Static)
        shown.update(Content("\n").join(lines))
        shown.display = bool(lines)
