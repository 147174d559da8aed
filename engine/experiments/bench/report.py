"""Keeps a sweep's results, and its files up to date with them."""

from collections.abc import Sequence
from pathlib import Path

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.outcome import Result
from engine.experiments.bench.results_file import ResultsFile
from engine.experiments.bench.summary import markdown, summarise
from engine.formats.files.atomic import check_target, replace_file
from engine.model.errors import InputError

# Summing up takes longer the more runs there are, so a long sweep does it more rarely.
_RUNS_FOR_EACH_SKIP = 200


class Report:
    """`out` is a CSV file of runs, or a Markdown summary whose runs go to NAME.runs.csv."""

    def __init__(self, jobs: Sequence[Job], out: Path | None) -> None:
        self._jobs = {job.key: job for job in jobs}
        self._page = out if out and out.suffix.lower() == ".md" else None
        self.file = _open(out, jobs) if out else None
        earlier = self.file.outcomes if self.file else {}
        self._results = {
            key: Result(job, earlier[key]) for key, job in self._jobs.items() if key in earlier
        }

    @property
    def results(self) -> list[Result]:
        """In the jobs' sequence, however they came in."""
        return [self._results[key] for key in self._jobs if key in self._results]

    @property
    def pending(self) -> list[Job]:
        return [job for key, job in self._jobs.items() if key not in self._results]

    def add(self, result: Result) -> None:
        self._results[result.job.key] = result
        if self.file:
            self.file.add(result)
        if len(self._results) % (1 + len(self._results) // _RUNS_FOR_EACH_SKIP) == 0:
            self.write_page()

    def write_page(self) -> None:
        if self._page and self._results:
            replace_file(self._page, markdown(summarise(self.results)).encode())


def _open(out: Path, jobs: Sequence[Job]) -> ResultsFile:
    if out.suffix.lower() not in (".csv", ".md"):
        raise InputError(f"{out}: the extension tells the format; use .csv or .md")
    runs = out if out.suffix.lower() == ".csv" else out.with_suffix(".runs.csv")
    inputs = {file for job in jobs for file in job.instance.files}
    for path in (out, runs):
        check_target(path, inputs)
    return ResultsFile(runs)
