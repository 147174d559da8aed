"""A panel that lists and changes any self-describing settings."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.message import Message

from engine.model.settings import Settings
from tui.console.dialogs.form import Field, Form
from tui.console.text import Line, wrap
from tui.console.widgets.drawing import Drawing
from tui.console.widgets.table import Cell, Column, Table

AnySettings = TypeVar("AnySettings", bound=Settings)

_CHANCE_STEP = 0.05
_MEANING_OF_ZERO = {"population": "auto", "workers": "auto", "max_vehicles": "all"}
_MEANING_OF_ZERO |= dict.fromkeys(("balance", "margin", "late"), "off")
_STEP_VALUES = sorted(
    {*range(11), *(n * 10**power for n in (10, 15, 20, 30, 50, 75) for power in range(9))}
)


def stepped(settings: AnySettings, name: str, direction: int, automatic: int = 0) -> AnySettings:
    """One step up or down. Where 0 means "choose for me", `automatic` is what was chosen."""
    rule, value = settings.rules()[name], getattr(settings, name) or automatic
    if issubclass(rule.type, StrEnum):
        choices: list[object] = list(rule.type)
        return settings.changed({name: choices[(choices.index(value) + direction) % len(choices)]})
    if rule.high <= 1 and rule.type is float:
        value = round(value + direction * _CHANCE_STEP, 6)
    elif direction > 0:
        value = next((step for step in _STEP_VALUES if step > value), value)
    else:
        value = next((step for step in reversed(_STEP_VALUES) if step < value), value)
    return settings.changed({name: rule.type(min(max(value, rule.low), rule.high))})


def setting_label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def setting_value(settings: Settings, name: str) -> str:
    value = getattr(settings, name)
    return f"{value:.15g}" if isinstance(value, float) else str(value)


class SettingsPanel(Vertical):
    """Call `show` with the settings in force; apply those that `Changed` brings."""

    DEFAULT_CSS = """
    SettingsPanel > Table { height: 1fr; }
    SettingsPanel > Drawing { height: 4; border-top: solid $border-blurred; }
    """
    HELP_TITLE = "Settings"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "step(-1)", "Less", tooltip="Lower the selected setting", priority=True),
        Binding("right", "step(1)", "More", tooltip="Raise the selected setting", priority=True),
        Binding("enter", "type", "Type", tooltip="Type a value for the setting", priority=True),
    ]

    @dataclass
    class Changed(Message):
        settings: Settings
        """A checked copy of the group that holds the setting."""

    def __init__(self, *, hide: Collection[str] = ()) -> None:
        super().__init__(classes="panel")
        self.border_title = "Settings"
        self.table = Table("", [Column("", 12, grow=1), Column("", 12, right=True)])
        self._help = Drawing()
        self._hidden = hide
        self._group_of: dict[str, Settings] = {}

    def compose(self) -> ComposeResult:
        yield self.table
        yield self._help

    def show(self, *groups: Settings) -> None:
        self._group_of = {
            name: group for group in groups for name in group.rules() if name not in self._hidden
        }
        self.table.show(list(self._group_of), self._cells)
        self._help.draw(self._explain)

    def on_table_moved(self, message: Table.Moved) -> None:
        message.stop()
        self._help.draw(self._explain)

    def on_table_chosen(self, message: Table.Chosen) -> None:
        message.stop()
        self.action_type()

    def action_step(self, direction: int) -> None:
        if name := self.table.selected:
            self._post_change(stepped(self._group_of[name], name, direction), name)

    def action_type(self) -> None:
        if not (name := self.table.selected):
            return
        rule = self._group_of[name].rules()[name]

        def accept(values: Mapping[str, str]) -> None:
            self._post_change(self._group_of[name].changed(values), name)

        field = Field(name, "Value", setting_value(self._group_of[name], name))
        note = f"{rule.help}. Takes {rule.allowed}."
        self.app.push_screen(Form(setting_label(name), [field], accept, "Set", note))

    def _post_change(self, settings: Settings, name: str) -> None:
        before = self._group_of[name]
        if settings != before:
            self.show(
                *(settings if group is before else group for group in self._group_of.values())
            )
            self.post_message(self.Changed(settings))

    def _cells(self, name: str) -> Sequence[Cell]:
        value = setting_value(self._group_of[name], name)
        value = _MEANING_OF_ZERO.get(name, value) if value == "0" else value
        if name == self.table.selected:
            return setting_label(name), [("‹ ", "accent"), (value, "bold"), (" ›", "accent")]
        return setting_label(name), f"{value}  "

    def _explain(self, width: int, height: int) -> list[Line]:
        if not (name := self.table.selected):
            return []
        rule = self._group_of[name].rules()[name]
        return [
            *([(line, "")] for line in wrap(rule.help, width)[: height - 1]),
            *([(line, "dim")] for line in wrap(rule.allowed, width)),
        ]
