import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import pytest

from engine.genetic.settings import SearchSettings
from tui.cli.main import COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_refuses_an_unknown_flag(routedesk, command):
    helped = routedesk(command, "--help")
    assert helped.code == 0
    assert command in helped.out
    refused = routedesk(command, "--no-such-flag")
    assert (refused.code, refused.out) == (2, "")


@pytest.mark.parametrize("command", ["solve", "check", "export", "bench"])
def test_a_missing_argument_is_bad_usage(routedesk, command):
    ending = routedesk(command)
    assert ending.code == 2
    assert "Missing argument" in ending.err


def test_version(routedesk):
    assert routedesk("--version").out.startswith("routedesk 0.")


def test_a_misspelt_command_gets_a_suggestion(routedesk):
    ending = routedesk("slove")
    assert ending.code == 2
    assert "solve" in ending.err


def test_help_loads_no_heavy_library():
    script = (
        "import sys; from tui.cli.main import run_command; run_command(['--help']);"
        "heavy = {'numpy', 'textual', 'highspy', 'pyvrp', 'distributed', 'plotext', 'jinja2'};"
        "sys.exit(str(heavy & set(sys.modules)) if heavy & set(sys.modules) else 0)"
    )
    child = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert child.returncode == 0, child.stderr


def test_the_manual_names_every_command_and_search_default():
    page = (Path(__file__).parents[3] / "docs" / "commands.md").read_text("utf-8")
    for command in COMMANDS:
        assert f"`{command}" in page
    for name, default in asdict(SearchSettings()).items():
        assert f"| {name} | {default} |" in page.replace("`", "")
