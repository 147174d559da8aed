"""Lines of text as widgets draw them. Nothing here is ever parsed as markup."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from rich.cells import cell_len, set_cell_size

from engine.model.text import one_line

Span = tuple[str, str]
"""Text and its tone: names from `theme.py` joined by spaces, such as "bold warn"."""
Line = Sequence[Span]


def plain(text: str) -> str:
    """The text on one line, with nothing in it that a terminal would obey."""
    return text if text.isprintable() else one_line(text)


@lru_cache(maxsize=8192)
def fit(text: str, width: int, right: bool = False) -> str:
    """Plain text padded or cut to exactly `width` cells."""
    if width <= 0:
        return ""
    text = plain(text)
    spare = width - cell_len(text)
    if spare < 0:
        return set_cell_size(text, width - 1) + "…"
    return " " * spare + text if right else text + " " * spare


def fit_end(text: str, width: int) -> str:
    """At most `width` cells, keeping the end: the telling part of a path."""
    text = plain(text)
    if cell_len(text) <= width:
        return text
    return fit(text[::-1], width)[::-1]


def line_width(line: Line) -> int:
    return sum(cell_len(text) for text, _ in line)


def fit_line(line: Line, width: int, right: bool = False) -> list[Span]:
    """Several spans padded or cut to exactly `width` cells."""
    spans: list[Span] = []
    for text, tone in line:
        text = plain(text)
        size = cell_len(text)
        if size > width:
            return [*spans, (fit(text, width), tone)]
        spans.append((text, tone))
        width -= size
    padding = (" " * width, "")
    return [padding, *spans] if right else [*spans, padding]


def wrap(text: str, width: int) -> list[str]:
    """Breaks between words, counting cells, so that wide characters fit too."""
    lines: list[str] = []
    for word in plain(text).split():
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += f" {word}"
            continue
        while cell_len(word) > width >= 2:
            lines.append(set_cell_size(word, width).rstrip())
            word = word[len(lines[-1]) :]
        lines.append(word)
    return lines


def joined(parts: Iterable[Line], separator: str = "  ") -> list[Span]:
    spans = [span for part in parts if part for span in ((separator, "faint"), *part)]
    return spans[1:]


def meter(share: float, width: int, tone: str = "accent") -> list[Span]:
    """A bar that reads without colour too: thick where full, thin where empty."""
    full = min(width, max(round(share * width), int(share > 0)))
    return [("━" * full, tone), ("─" * (width - full), "faint")]


def sparkline(values: Sequence[float], width: int, height: int = 1) -> list[str]:
    """Rows of block characters, top first, with the values stretched over the width."""
    if not values or width <= 0:
        return [""] * height
    last = len(values) - 1
    shown = [values[round(column * last / max(width - 1, 1))] for column in range(width)]
    low, span = min(shown), max(shown) - min(shown)
    levels = [1 + round((value - low) / (span or 1) * (8 * height - 1)) for value in shown]
    return [
        "".join(" ▁▂▃▄▅▆▇█"[min(8, max(0, level - 8 * row))] for level in levels)
        for row in reversed(range(height))
    ]


def short_number(number: float) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(number) >= 10 * size:
            return f"{number / size:.0f}{suffix}"
    return f"{number:,.0f}"
