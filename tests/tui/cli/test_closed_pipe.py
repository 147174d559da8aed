import os
import subprocess
import sys


def into_closed_pipe(*arguments):
    reader, writer = os.pipe()
    os.close(reader)
    main = [sys.executable, "-u", "-c", "from tui.cli.main import main; main()"]
    with os.fdopen(writer, "wb") as pipe:
        return subprocess.run([*main, *arguments], stdout=pipe, stderr=pipe, check=False).returncode


def test_the_work_is_finished(routedesk, tmp_path):
    whole = routedesk("examples whole").out.splitlines()
    assert into_closed_pipe("examples", "piped") == 0
    assert len(list(tmp_path.glob("piped/*/*"))) == len(whole)


def test_the_exit_code_is_kept(square):
    assert into_closed_pipe("examples", "--help") == 0
    assert into_closed_pipe("examples", square) == 2
