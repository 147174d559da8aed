"""Remakes screenshot.svg from the real console on the demo day. `make screenshot` runs it."""

import asyncio
import contextlib
import html
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from rich.cells import cell_len

_SIZE = (150, 42)
_MID_MORNING = 10.25 * 3600
_GENERATIONS_BEFORE_THE_DAY = 15
_FONTS = '"DejaVu Sans Mono", Menlo, Consolas, monospace'
_TEXT = re.compile(
    r'<text class="([^"]+-r\d+)" x="([\d.]+)" y="([\d.]+)" textLength[^>]*>([^<]*)</text>'
)
# The cell of Rich's SVG export, and where the baseline lies in it.
_WIDTH, _HEIGHT, _BASELINE = 12.2, 24.4, 18.5
_BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
_EIGHTHS = "▁▂▃▄▅▆▇█"
_RULES = {"─": 1.2, "━": 4.0}


def self_contained(svg: str) -> str:
    """Without web fonts, and with dots, blocks and rules as shapes, which no font can shift."""
    svg = re.sub(r"@font-face \{.*?\}|<!--.*?-->", "", svg, flags=re.DOTALL)
    svg = re.sub(r"font-family: [^;]*;", f"font-family: {_FONTS};", svg)
    svg = re.sub(r'<clipPath id="[^"]*-line-\d+">.*?</clipPath>', "", svg, flags=re.DOTALL)
    svg = _TEXT.sub(_redraw, re.sub(r"terminal-\d+", "t", svg))
    return re.sub(r"\s*\n\s*", "\n", svg)


def _redraw(found: re.Match[str]) -> str:
    style, left, baseline = found[1], float(found[2]), float(found[3])
    shapes, words = [], []
    # One character, a run of one rule, or a run of ASCII.
    text = html.unescape(found[4])
    for run in re.finditer(r"([─━])\1*|[!-~]+|\S", text):
        x = left + cell_len(text[: run.start()]) * _WIDTH
        if shape := _shape(run[0], x, baseline - _BASELINE):
            shapes.append(shape)
        else:
            length = f' textLength="{len(run[0]) * _WIDTH:.1f}"' * (len(run[0]) > 1)
            words.append(f'<text x="{x:.1f}" y="{baseline}"{length}>{html.escape(run[0])}</text>')
    path = f'<path d="{"".join(shapes)}"/>' if shapes else ""
    return f'<g class="{style}">{path}{"".join(words)}</g>' if shapes or words else ""


def _shape(run: str, x: float, top: float) -> str:
    sign = run[0]
    if sign in _RULES:
        return _box(x, top + (_HEIGHT - _RULES[sign]) / 2, len(run) * _WIDTH, _RULES[sign])
    if sign == "│":
        return _box(x + _WIDTH / 2 - 0.6, top, 1.2, _HEIGHT)
    if sign in _EIGHTHS:
        height = _HEIGHT * (_EIGHTHS.index(sign) + 1) / 8
        return _box(x, top + _HEIGHT - height, _WIDTH + 0.4, height)
    if "\u2800" <= sign <= "\u28ff":
        dots = (dot for bit, dot in enumerate(_BRAILLE_DOTS) if ord(sign) >> bit & 1)
        step = _WIDTH / 2
        return "".join(_box(x + 1.5 + i * step, top + 1.5 + j * step, 3, 3) for i, j in dots)
    return ""


def _box(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:.1f} {y:.1f}h{width:.4g}v{height:.3g}h-{width:.4g}z"


async def _capture() -> str:
    from engine.dispatch.requests.types import Request
    from engine.dispatch.service.open import start_day
    from engine.dispatch.service.options import DayOptions
    from engine.formats.read_options import ReadOptions
    from engine.formats.read_problem import read_problem
    from engine.model.units import show_time
    from instances import demo_fleet, demo_orders
    from tui.console.app import DayConsole

    problem = replace(read_problem(demo_orders(), ReadOptions(fleet=demo_fleet())), name="Demo day")
    console = DayConsole(start_day(problem, DayOptions(pace=0)))
    try:
        async with console.run_test(size=_SIZE) as pilot:
            while console.snapshot.progress.generation < _GENERATIONS_BEFORE_THE_DAY:
                await pilot.pause(0.1)
            console.controls.set_pace(1800)
            console.controls.hold(False)
            while console.snapshot.now < _MID_MORNING:
                await pilot.pause(0.1)
            console.controls.set_pace(60)
            await pilot.pause(0.5)
            # Each driver reports the last stop served, so that facts stand beside estimates.
            for view in console.snapshot.vehicles:
                stops = [stop for route in view.routes for stop in route.stops]
                for stop in stops[: view.served][-1:]:
                    done = Request.done(stop.id, show_time(problem, stop.finish))
                    await asyncio.wrap_future(console.dispatcher.submit(done))
            await pilot.pause(1)
            return console.export_screenshot(simplify=True)
    finally:
        console.dispatcher.stop()


def main() -> None:
    target = Path(__file__).resolve().with_suffix(".svg")
    # In an empty folder the day starts afresh, and every path on screen is a relative one.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        picture = asyncio.run(_capture())
    target.write_text(self_contained(picture), encoding="utf-8")
    print(f"Wrote {target.name}")


if __name__ == "__main__":
    main()
