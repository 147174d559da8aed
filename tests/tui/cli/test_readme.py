"""The README's examples work as they are written, and the manual's links lead somewhere."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", ROOT / "inbox" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def example_lines():
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
    return [shlex.split(line, comments=True) for block in blocks for line in block.splitlines()]


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_the_make_lines(tmp_path):
    """A dry run, as on a new checkout, shows the commands that each line would run."""
    last_command = {"run": "/routedesk", "test": "python -m pytest"}
    lines = [words for words in example_lines() if words[0] == "make"]
    assert lines
    for words in lines:
        command = [*words, "--dry-run", "--no-print-directory", f"VENV={tmp_path.as_posix()}"]
        script = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
        assert "-m venv" in script.stdout and "pip install" in script.stdout
        assert last_command[words[1]] in script.stdout.splitlines()[-1]


def test_the_example_commands(routedesk, monkeypatch, launch, until):
    lines = example_lines()
    (dropped,) = (ROOT / words[1] for words in lines if words[0] == "cp")
    for program, *arguments in lines:
        if program == "cd":
            monkeypatch.chdir(arguments[0])
        elif program == "routedesk" and arguments[0] == "run":
            day = launch(*arguments, "--headless")
            Path("inbox").mkdir(exist_ok=True)
            shutil.copy(dropped, "inbox")
            until(Path("inbox", "done", dropped.name).exists, day)
            day.terminate()
            day.wait(60)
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
