"""A driver's link, as text and as a QR code to scan from the screen."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Static

from engine.formats.exports.qr import qr_squares
from tui.console.dialogs.dialog import Dialog, frame, note

_HALF_BLOCKS = " ▄▀█"


def qr_lines(squares: Sequence[Sequence[bool]]) -> list[str]:
    """Two rows a line, so that the squares are square."""
    rows = [*squares, [False] * len(squares)]
    return [
        "".join(_HALF_BLOCKS[2 * upper + lower] for upper, lower in zip(*pair, strict=True))
        for pair in zip(rows[::2], rows[1::2], strict=False)
    ]


class LinkDialog(Dialog[bool]):
    """Its result is whether to revoke the link."""

    AUTO_FOCUS = ".dialog"
    DEFAULT_CSS = """
    LinkDialog .code { width: auto; color: #000000; background: #ffffff; text-wrap: nowrap; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,q", "close", show=False),
        Binding("c", "copy", show=False),
        Binding("r", "revoke", show=False),
    ]

    def __init__(self, title: str, link: str, status: str) -> None:
        super().__init__()
        self._title, self.link, self.status = title, link, status

    def compose(self) -> ComposeResult:
        code = Static(Content("\n".join(qr_lines(qr_squares(self.link)))), classes="code")
        parts = code, note(self.link, ""), note(self.status, "")
        yield frame(self._title, "c: copy · r: revoke · esc: back", *parts, can_focus=True)

    def action_copy(self) -> None:
        self.app.copy_to_clipboard(self.link)

    def action_revoke(self) -> None:
        if self.is_active:
            self.dismiss(True)
