"""The figures in a summary's columns, each worked out from a group of runs."""

from collections.abc import Callable, Sequence
from statistics import fmean

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.outcome import Result

Runs = Sequence[Result]
Columns = dict[str, Callable[[Runs], str]]
Figure = Callable[[Result], float | None]


def split(runs: Runs, key: Callable[[Job], str]) -> dict[str, Runs]:
    groups: dict[str, list[Result]] = {}
    for result in runs:
        groups.setdefault(key(result.job), []).append(result)
    return dict(groups)


def instance_name(job: Job) -> str:
    return job.instance.name


def _over(
    combine: Callable[[list[float]], float], figure: Figure, form: str
) -> Callable[[Runs], str]:
    """A column that combines a figure over the runs that have it."""

    def fill(runs: Runs) -> str:
        figures = [value for value in map(figure, runs) if value is not None]
        return form.format(combine(figures)) if figures else ""

    return fill


def _total(figure: Figure, form: str) -> Callable[[Runs], str]:
    """A column that sums over instances. It stays empty where one is missing, lest it flatter."""

    def fill(runs: Runs) -> str:
        each = [list(map(figure, own)) for own in split(runs, instance_name).values()]
        known = [[value for value in figures if value is not None] for figures in each]
        return form.format(sum(map(fmean, known))) if all(known) else ""

    return fill


def _cost(result: Result) -> float | None:
    return result.outcome.cost if result.counts else None


def _vehicles(result: Result) -> float | None:
    return result.outcome.vehicles if result.counts else None


def _left_out(result: Result) -> float | None:
    return result.outcome.unplanned if result.job.instance.is_request and result.counts else None


def _lost_priority(result: Result) -> float | None:
    return result.outcome.lost_priority


def _best_cost(result: Result) -> float | None:
    return result.record.distance if result.record else None


def _best_vehicles(result: Result) -> float | None:
    return result.record.vehicles if result.record else None


def _gap(result: Result) -> float | None:
    return result.gap


def _without_full_plan(runs: Runs) -> str:
    return str(sum(not result.counts for result in runs) or "")


def _at_record_fleet(runs: Runs) -> str:
    rated = [result for result in runs if _best_vehicles(result) is not None]
    return f"{sum(result.gap is not None for result in rated)}/{len(rated)}" if rated else ""


def _worst_gap(runs: Runs) -> str:
    return _over(max, _gap, "{:z.2f}%")(runs) if len(runs) > 1 else ""


def _steps_a_second(result: Result) -> float | None:
    steps, seconds = result.outcome.steps, result.outcome.search_seconds
    return steps / seconds if steps and seconds else None


def _generation_ms(result: Result) -> float | None:
    count, seconds = result.outcome.generations_run, result.outcome.search_seconds
    return 1000 * seconds / count if count and seconds else None


def _overrun(result: Result) -> float | None:
    allowed = result.job.budget.seconds
    return None if allowed is None else result.outcome.wall_seconds - allowed


BY_INSTANCE: Columns = {
    "Priority lost": _over(fmean, _lost_priority, "{:.5g}"),
    "Tasks left out": _over(fmean, _left_out, "{:.5g}"),
    "Cost": _over(fmean, _cost, "{:,.2f}"),
    "Best known": _over(fmean, _best_cost, "{:,.2f}"),
    "Gap": _over(fmean, _gap, "{:z.2f}%"),
    "Worst gap": _worst_gap,
    "Vehicles": _over(fmean, _vehicles, "{:.5g}"),
    "Record": _over(fmean, _best_vehicles, "{:.5g}"),
    "No full plan": _without_full_plan,
    "Steps/s": _over(fmean, _steps_a_second, "{:,.0f}"),
    "ms/generation": _over(fmean, _generation_ms, "{:,.3f}"),
}
BY_CLASS: Columns = {
    "Runs": lambda runs: str(len(runs)),
    "No full plan": _without_full_plan,
    "Priority lost": _total(_lost_priority, "{:.5g}"),
    "Tasks left out": _total(_left_out, "{:.5g}"),
    "Total cost": _total(_cost, "{:,.1f}"),
    "Vehicles": _total(_vehicles, "{:.5g}"),
    "Record": _total(_best_vehicles, "{:.5g}"),
    "At record fleet": _at_record_fleet,
    "Mean gap": _over(fmean, _gap, "{:z.3f}%"),
    "Worst gap": _worst_gap,
}
EFFORT: Columns = {
    "Cores": _over(max, lambda result: result.outcome.cores, "{}"),
    "Mean time": _over(fmean, lambda result: result.outcome.wall_seconds, "{:.2f} s"),
    "Most over budget": _over(max, _overrun, "{:+.2f} s"),
    "Slowest first plan": _over(max, lambda result: result.outcome.first_plan_seconds, "{:.2f} s"),
    "Peak memory": _over(max, lambda result: result.outcome.peak_mb, "{:,.0f} MB"),
    "Steps/s": _over(fmean, _steps_a_second, "{:,.0f}"),
    "ms/generation": _over(fmean, _generation_ms, "{:,.3f}"),
}
