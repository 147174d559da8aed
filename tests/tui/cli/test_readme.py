"""The README's examples work as they are written, and the manual's links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", ROOT / "inbox" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def example_lines():
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
    return [shlex.split(line, comments=True) for block in blocks for line in block.splitlines()]


def run_until_dropped_order_is_planned(arguments, request):
    main = [sys.executable, "-c", "from tui.cli.main import main; main()"]
    with subprocess.Popen([*main, *arguments, "--headless"], stderr=subprocess.DEVNULL) as day:
        try:
            Path("inbox").mkdir(exist_ok=True)
            shutil.copy(request, "inbox")
            deadline = time.monotonic() + 120
            while not Path("inbox", "done", request.name).exists():
                assert day.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
        finally:
            day.terminate()


def test_the_example_commands(routedesk, monkeypatch):
    lines = example_lines()
    (dropped,) = (ROOT / words[1] for words in lines if words[0] == "cp")
    for program, *arguments in lines:
        if program == "cd":
            monkeypatch.chdir(arguments[0])
        elif program == "make":
            assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
        elif program == "routedesk" and arguments[0] == "run":
            run_until_dropped_order_is_planned(arguments, dropped)
        elif program == "routedesk":
            ending = routedesk(" ".join(arguments))
            assert ending.code == 0, (arguments, ending.err)
    assert "Elm Bakery" in Path("sheets.html").read_text("utf-8")
    sheets = openpyxl.load_workbook("sheets.xlsx")
    assert any("Lantern Tea Rooms" in row for sheet in sheets for row in sheet.values)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).replace(" ", "-").lower() for heading in headings
            ]
