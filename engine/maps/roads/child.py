"""One of OSRM's programs as a child that cannot outlive routedesk."""

import re
import subprocess
import sys
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from engine.maps.roads.programs import Programs
from engine.model.text import clean_text

_KEEPER = Path(__file__).with_name("keeper.py")
_KILLED = 128 + 9
_LOG_MARKS = re.compile(r"^(\s*\[[^\]]*\])+\s*")


class Child:
    """Paths among the arguments are relative to `folder`, since OSRM splits them at spaces."""

    def __init__(self, programs: Programs, folder: Path, name: str, *arguments: str) -> None:
        self._name, self._last = name, deque[str](maxlen=20)
        # All three streams are its own: under a screen, ours are no files. So is its session,
        # for Ctrl-C may mean no more than "stop searching".
        self._keeper = subprocess.Popen(
            [sys.executable, "-I", "-S", str(_KEEPER), programs.path(name), *arguments],
            cwd=folder,
            env=programs.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )

    @property
    def is_running(self) -> bool:
        return self._keeper.poll() is None

    def lines(self) -> Iterator[str]:
        """All that it writes, until it ends. One reader must take them, or it stalls."""
        assert self._keeper.stdout is not None
        with self._keeper.stdout as output:
            for raw in output:
                if line := clean_text(raw.decode(errors="replace")):
                    self._last.append(line)
                    yield line

    def wait(self) -> int:
        return self._keeper.wait()

    def stop(self) -> None:
        assert self._keeper.stdin is not None
        self._keeper.stdin.close()
        self._keeper.wait()

    def failure(self) -> str:
        """Why it has ended, in its own words if it left any."""
        if (code := self.wait()) == _KILLED:
            return f"{self._name} was killed, perhaps for lack of memory"
        errors = [line for line in self._last if "[error]" in line or "what()" in line]
        words = _LOG_MARKS.sub("", (errors or list(self._last)[-1:] or [""])[0])[:200]
        return f"{self._name} ended with code {code}" + (f": {words}" if words else "")
