"""The frame of every dialog, and the question that is asked before a change."""

from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, Static

from tui.console.text import plain

Result = TypeVar("Result")


class Dialog(ModalScreen[Result]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", show=False)]

    def on_mount(self) -> None:
        """In a small terminal, a notice would cover the last fields and the buttons."""
        self.app.clear_notifications()

    def action_close(self) -> None:
        if self.is_active:
            self.dismiss()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.call_later(self.run_action, event.button.name or "close")


def frame(title: str, keys: str, *children: Widget, can_focus: bool = False) -> VerticalScroll:
    box = VerticalScroll(*children, classes="dialog", can_focus=can_focus)
    box.border_title, box.border_subtitle = Content(plain(title)), keys
    return box


def note(text: str, classes: str = "note") -> Static:
    return Static(paragraphs(text), classes=classes)


def paragraphs(text: str) -> Content:
    return Content("\n".join(map(plain, text.split("\n"))))


def buttons(verb: str) -> Horizontal:
    """Each button is named after the action that it runs."""
    return Horizontal(
        Button(verb, name="accept", compact=True),
        Button("Back", name="close", compact=True),
        classes="buttons",
    )


class Confirm(Dialog[bool]):
    DEFAULT_CSS = "Confirm.warning Static { color: $warning; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y", "accept", show=False),
        Binding("n", "close", show=False),
    ]

    def __init__(self, title: str, question: str, verb: str, *, is_warning: bool = False) -> None:
        super().__init__(classes="warning" if is_warning else None)
        title = f"! {title}" if is_warning else title
        self._title, self.question, self._verb = title, question, verb

    def compose(self) -> ComposeResult:
        keys = "enter or y: yes · esc or n: no"
        yield frame(self._title, keys, note(self.question, ""), buttons(self._verb))

    def action_accept(self) -> None:
        if self.is_active:
            self.dismiss(True)


class Notice(Dialog[None]):
    AUTO_FOCUS = ".dialog"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,q", "close", show=False)]

    def __init__(self, title: str, text: str) -> None:
        super().__init__()
        self._title, self.text = title, text

    def compose(self) -> ComposeResult:
        yield frame(self._title, "↑ ↓: scroll · esc: back", note(self.text, ""), can_focus=True)
