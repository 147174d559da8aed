"""A form that stays open, with what was typed, until its values are accepted."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.suggester import Suggester
from textual.widgets import Input, Label, Static

from engine.model.errors import InputError
from tui.console.dialogs.address_input import AddressInput, Suggest
from tui.console.dialogs.dialog import Dialog, buttons, frame, note, paragraphs
from tui.console.text import plain

Accept = Callable[[Mapping[str, str]], Awaitable[None] | None]
"""Acts on the values by field name, or raises InputError to have them corrected."""


class DeclinedError(Exception):
    """The user said no to a question, and goes back to the form as it was."""


class Field(NamedTuple):
    name: str
    label: str
    value: str = ""
    hint: str = ""
    suggester: Suggester | None = None
    addresses: Suggest | None = None

    @property
    def initial(self) -> str:
        """What the form hands back if the user leaves the field alone."""
        return plain(self.value).strip()


class Form(Dialog[None]):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False, priority=True),
        Binding("down", "move(1)", show=False, priority=True),
    ]

    def __init__(
        self, title: str, fields: Sequence[Field], accept: Accept, verb: str, advice: str = ""
    ) -> None:
        super().__init__()
        self._title, self._fields, self._accept = title, fields, accept
        self._verb, self._advice = verb, advice
        self._busy = False
        self.problem = ""

    def compose(self) -> ComposeResult:
        rows = [
            Horizontal(
                Label(Content(plain(field.label))),
                Input(
                    field.initial,
                    plain(field.hint),
                    name=field.name,
                    suggester=field.suggester,
                    compact=True,
                ),
                classes="field",
            )
            for field in self._fields
        ]
        entries = [
            AddressInput(row, field.addresses) if field.addresses else row
            for row, field in zip(rows, self._fields, strict=True)
        ]
        keys = f"enter: {self._verb.lower()} · {'tab: next · ' * (len(rows) > 1)}esc: back"
        advice = [note(self._advice)] if self._advice else []
        yield frame(self._title, keys, *advice, *entries, note("", "problem"), buttons(self._verb))

    def action_move(self, step: int) -> None:
        """Among the suggestions that are shown, and else among the fields."""
        if not any(entry.move(step) for entry in self.query(AddressInput)):
            (self.focus_next if step > 0 else self.focus_previous)()

    def action_close(self) -> None:
        """Work that has begun, such as opening a day, cannot be abandoned half way."""
        if not self._busy:
            super().action_close()

    def on_input_submitted(self) -> None:
        self.action_accept()

    def action_accept(self) -> None:
        if not self._busy:
            self._busy = True
            self._submit({entry.name or "": entry.value.strip() for entry in self.query(Input)})

    @work
    async def _submit(self, values: Mapping[str, str]) -> None:
        self.problem, self.query_one(".problem").display = "", False
        try:
            if (pending := self._accept(values)) is not None:
                await pending
        except DeclinedError:
            self._busy = False
        except (InputError, OSError) as error:
            self.problem, self._busy = self._point_to_field(error), False
            message = self.query_one(".problem", Static)
            message.update(paragraphs(f"✗ {self.problem}"))
            message.display = True
            self.call_after_refresh(message.scroll_visible)
        else:
            super().action_close()

    def _point_to_field(self, error: InputError | OSError) -> str:
        """A refusal names a table's column: focus its field, and call it by its label."""
        if isinstance(error, OSError) or error.file:
            return str(error)
        fields = [field for field in self._fields if field.name in error.column.split(" and ")]
        if not fields:
            return str(error)
        self.query(Input)[self._fields.index(fields[0])].focus()
        return f"{' and '.join(field.label for field in fields)}: {error.cause}"
