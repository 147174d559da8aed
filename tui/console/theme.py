"""The two themes, and the tones by which widgets name their colours."""

from functools import cache, lru_cache

from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip
from textual.theme import Theme
from textual.widget import Widget

from tui.console.text import Line

# Each tone in the dark and in the light theme.
_TONES = {
    "page": ("#12161c", "#fbfbf9"),
    "text": ("#d6dde6", "#1f2630"),
    "dim": ("#8794a5", "#5f6b7a"),
    "faint": ("#3f4a59", "#bcc4ce"),
    "accent": ("#5cb8ff", "#0a66c2"),
    "good": ("#6fd08c", "#1a7f45"),
    "warn": ("#f2c14e", "#9a6400"),
    "bad": ("#ff6b6b", "#c62828"),
    "new": ("#e58cff", "#9127b5"),
    "band": ("#1d242e", "#eceef1"),
    "cursor": ("#24405c", "#cfe3f8"),
}
# No red among the vehicles' colours: red means trouble.
_FLEET = (
    ("#5cb8ff", "#0a66c2"),
    ("#ffa94d", "#c25a00"),
    ("#6fd08c", "#1a7f45"),
    ("#c79bff", "#7440c9"),
    ("#f0dd62", "#8a7400"),
    ("#4fd8d2", "#00808a"),
    ("#ff94c8", "#b8307d"),
    ("#b4dc5a", "#5a7d00"),
    ("#8f9dff", "#3f46c4"),
    ("#d8b08c", "#85552c"),
)
_TONES |= {f"vehicle{number}": pair for number, pair in enumerate(_FLEET)}
_EMPHASES = {"bold", "italic", "reverse", "underline"}
_FADING = 0.58


def vehicle_tone(position: int) -> str:
    """The colour of the vehicle at this position in the fleet."""
    return f"vehicle{position % len(_FLEET)}"


def _theme(name: str, dark: bool) -> Theme:
    colour = {tone: pair[not dark] for tone, pair in _TONES.items()}
    return Theme(
        name=name,
        dark=dark,
        primary=colour["accent"],
        secondary=colour["dim"],
        accent=colour["accent"],
        success=colour["good"],
        warning=colour["warn"],
        error=colour["bad"],
        foreground=colour["text"],
        background=colour["page"],
        surface=colour["band"],
        panel=colour["band"],
        variables={
            "border-blurred": colour["faint"],
            "footer-background": colour["band"],
            "scrollbar": colour["faint"],
            "scrollbar-background": colour["page"],
            "block-cursor-background": colour["cursor"],
            "block-cursor-foreground": colour["text"],
        },
    )


DARK = _theme("routedesk-dark", dark=True)
LIGHT = _theme("routedesk-light", dark=False)


@cache
def tone_style(tone: str, dark: bool, colourless: bool = False) -> Style:
    """Besides colours and emphases: "faded" dims a colour, "on-NAME" sets the background."""
    words = tone.split()
    emphasis = Style.parse(" ".join(word for word in words if word in _EMPHASES) or "none")
    if colourless:
        muted = not {"faint", "faded"}.isdisjoint(words)
        return emphasis + Style(dim=muted or None, reverse="on-cursor" in words or None)
    colour = background = None
    for word in words:
        if word in _TONES:
            colour = _TONES[word][not dark]
        elif word.startswith("on-"):
            background = _TONES[word.removeprefix("on-")][not dark]
    if "faded" in words:
        colour = _blend(colour or _TONES["text"][not dark], _TONES["page"][not dark])
    return emphasis + Style(color=colour, bgcolor=background)


def _blend(colour: str, page: str) -> str:
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(page[1:]), strict=True)
    return "#" + bytes(round(ours + (theirs - ours) * _FADING) for ours, theirs in pairs).hex()


@lru_cache(maxsize=64)
def _styles_over(base: Style, dark: bool, colourless: bool) -> dict[str, Style]:
    """Filled on demand: adding two styles for each span would cost more than drawing it."""
    return {}


def paint(widget: Widget, line: Line, width: int) -> Strip:
    """The line in the widget's present theme, exactly `width` cells wide."""
    base, dark, colourless = widget.rich_style, widget.app.current_theme.dark, widget.app.no_color
    styles = _styles_over(base, dark, colourless)
    segments = []
    for text, tone in line:
        if tone not in styles:
            styles[tone] = base + tone_style(tone, dark, colourless)
        segments.append(Segment(text, styles[tone]))
    return Strip(segments).adjust_cell_length(width, base)
