"""A list to pick one entry from, which scrolls if it is long."""

from collections.abc import Sequence
from typing import NamedTuple

from textual.app import ComposeResult

from tui.console.dialogs.dialog import Dialog, frame, note
from tui.console.widgets.table import Cell, Column, Table

_ROWS_IN_SIGHT = 15


class Option(NamedTuple):
    name: str
    words: str
    aside: str = ""
    is_likely: bool = True


class Pick(Dialog[str]):
    """Its result is the name of the option."""

    AUTO_FOCUS = "Table"

    def __init__(self, title: str, text: str, options: Sequence[Option]) -> None:
        super().__init__()
        self._title, self._text = title, text
        self.options = {option.name: option for option in options}
        self.table = Table("", (Column("", 30, grow=1), Column("", 18)))
        self.table.styles.height = min(len(options), _ROWS_IN_SIGHT)

    def compose(self) -> ComposeResult:
        notes = [note(self._text)] * bool(self._text)
        yield frame(self._title, "↑ ↓ enter: choose · esc: back", *notes, self.table)

    def on_mount(self) -> None:
        self.table.show(list(self.options), self._cells)

    def on_table_chosen(self, message: Table.Chosen) -> None:
        message.stop()
        if self.is_active:
            self.dismiss(message.key)

    def _cells(self, name: str) -> Sequence[Cell]:
        option = self.options[name]
        return [(option.words, "" if option.is_likely else "dim")], [(option.aside, "dim")]
