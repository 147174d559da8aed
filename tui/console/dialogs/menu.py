"""A list of actions to choose from, by the arrows or by each action's own key."""

from collections.abc import Sequence
from typing import NamedTuple

from textual import events
from textual.app import ComposeResult

from tui.console.dialogs.dialog import Dialog, frame, note
from tui.console.widgets.table import Cell, Column, Table


class Choice(NamedTuple):
    name: str
    words: str
    key: str = ""


class Menu(Dialog[str]):
    """Its result is the name of the choice."""

    AUTO_FOCUS = "Table"

    def __init__(self, title: str, text: str, choices: Sequence[Choice]) -> None:
        super().__init__()
        self._title, self.text = title, text
        self.choices = {choice.name: choice for choice in choices}
        self.table = Table("", (Column("", 1), Column("", 20, grow=1)))
        self.table.styles.height = len(choices)

    def compose(self) -> ComposeResult:
        above = [note(self.text)] if self.text else []
        yield frame(self._title, "↑ ↓ and enter, or the key · esc: back", *above, self.table)

    def on_mount(self) -> None:
        self.table.show(list(self.choices), self._cells)

    def on_key(self, event: events.Key) -> None:
        for choice in self.choices.values():
            if choice.key == event.character and self.is_active:
                event.stop()
                self.dismiss(choice.name)

    def on_table_chosen(self, message: Table.Chosen) -> None:
        message.stop()
        if self.is_active:
            self.dismiss(message.key)

    def _cells(self, name: str) -> Sequence[Cell]:
        choice = self.choices[name]
        return [(choice.key, "bold accent")], choice.words
