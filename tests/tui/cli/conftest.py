import json
import subprocess
import sys
from typing import NamedTuple

import pytest

from engine.routing.warm_up import warm_up
from tui.cli.main import run_command


class Ending(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def routedesk(capsys, tmp_path, monkeypatch):
    """Runs a command in tmp_path. Text is split at spaces; anything else is one argument."""
    monkeypatch.chdir(tmp_path)

    def run(*parts):
        words = [w for part in parts for w in (part.split() if type(part) is str else [str(part)])]
        capsys.readouterr()
        return Ending(run_command(words), *capsys.readouterr())

    return run


@pytest.fixture
def launch(tmp_path):
    """Starts a command as a real process, whose stderr is added to tmp_path/log."""
    warm_up()
    processes = []

    def start(*arguments):
        main = [sys.executable, "-c", "from tui.cli.main import main; main()"]
        with (tmp_path / "log").open("a") as log:
            processes.append(subprocess.Popen([*main, *arguments], stderr=log))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def square(tmp_path):
    """Three customers on a rectangle of 3 by 4: the best plan is 1 2 3, of length 14."""
    path = tmp_path / "square.txt"
    path.write_text(
        "SQUARE\nVEHICLE\nNUMBER CAPACITY\n2 10\nCUSTOMER\n"
        "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n"
        "0 0 0 0 0 40 0\n1 3 0 3 0 4 1\n2 3 4 3 0 20 1\n3 0 4 3 0 30 1\n"
    )
    return path
