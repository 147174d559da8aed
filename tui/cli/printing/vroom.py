"""`solve --format vroom`: the request from a file or standard input, and errors as VROOM's."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import typer

from engine.formats.files.decode import MAX_FILE_BYTES, decode, refuse_large
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_request
from engine.formats.vroom import answer
from engine.formats.vroom.read import load_request, parse_request
from engine.model.errors import InputError, describe
from engine.model.plan import Plan
from engine.model.problem import Problem
from tui.cli import stopwatch
from tui.cli.printing.output import note, print_json, warn

_STDIN = "standard input"


class Request:
    def __init__(self, file: Path | None, options: ReadOptions, *, tradeoff: bool) -> None:
        for flag, is_used in (("--tradeoff", tradeoff), ("--skip-bad-rows", options.skip_bad_rows)):
            if is_used:
                raise InputError(f"{flag} does not apply, because VROOM's answer cannot show it")
        if file is None or file == Path("-"):
            name, self._content = _STDIN, _standard_input()
        else:
            name, self._content = file.name, load_request(file, warn)
        self.problem = read_request(self._content, name, replace(options, vroom_costs=True), warn)
        self._loading = stopwatch.elapsed()

    def answer(self, plan: Plan) -> dict[str, Any]:
        searched = replace(plan.search, seconds=max(0.0, plan.search.seconds - self._loading))
        plan = replace(plan, search=searched)
        return answer.answer_to(self._content, self.problem, plan, self._loading)

    @staticmethod
    def check(problem: Problem) -> None:
        answer.refuse_unanswerable(problem)


@contextmanager
def errors_as_json() -> Iterator[None]:
    """Any failure ends the command with VROOM's error object, and its code as the exit code."""
    try:
        yield
    except Exception as error:
        from engine.travel.osrm import OsrmError

        code, text = answer.INTERNAL_ERROR, describe(error)
        if isinstance(error, InputError):
            code = answer.ROUTING_ERROR if isinstance(error, OsrmError) else answer.INPUT_ERROR
            text = str(error)
        note(f"error: {text}")
        print_json({"code": code, "error": text})
        raise typer.Exit(code) from None


def _standard_input() -> Any:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("name a FILE, or send the request to standard input")
    data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    refuse_large(_STDIN, len(data), MAX_FILE_BYTES)
    return parse_request(decode(data, _STDIN, warn), _STDIN)
