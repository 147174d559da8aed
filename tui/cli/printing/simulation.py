"""What `simulate` prints: one day in full, or many days as tables and a plot."""

import shutil
from collections.abc import Mapping, Sequence

from engine.experiments.dynamism import Summary, Trial, summarise
from engine.formats.plans.plan_json import dump_plan
from engine.model.units import show_distance
from tui.cli.printing.output import print_json, print_table, say
from tui.cli.printing.plan import print_plan

_PLOT_WIDTH, _PLOT_HEIGHT = 72, 16
_HEADER = ("Dynamism", "Effective", "Distance", "Above hindsight", "Refused")

ByShare = Mapping[float | None, Sequence[tuple[str, Trial]]]


def print_day(trial: Trial, *, as_json: bool) -> None:
    problem, plan = trial.played.problem, trial.played.plan
    if as_json:
        print_json(dump_plan(plan, problem) | _figures(trial))
        return
    print_plan(problem, plan)
    degree, effective = trial.dynamism
    basis = "the best known for all orders" if trial.best_known else "a plan for the same orders"
    say(f"Dynamism: degree {degree:.2f}, effective {effective:.2f}")
    say(f"Refused: {len(plan.unplanned):,} of {len(problem.orders):,} orders")
    say(
        f"Above hindsight: {trial.excess:+.1%}, "
        f"against {show_distance(problem, trial.hindsight)}, {basis}"
    )


def print_days(by_share: ByShare, *, as_json: bool) -> None:
    means = {share: summarise([trial for _, trial in days]) for share, days in by_share.items()}
    if as_json:
        days = [
            {"file": name, "share": share, "distance": trial.played.plan.distance} | _figures(trial)
            for share, named in by_share.items()
            for name, trial in named
        ]
        rows = [{"share": share, **mean._asdict()} for share, mean in means.items()]
        print_json({"days": days, "means": rows})
        return
    if len(by_share) == 1:
        ((share, named),) = by_share.items()
        lines = [(name, *_cells(summarise([trial]))) for name, trial in named]
        lines.append((f"Mean of {len(named)}", *_cells(means[share])))
        print_table([("File", *_HEADER), *lines], right=range(1, 6))
    else:
        lines = [(f"{share:g}", *_cells(mean)) for share, mean in means.items()]
        print_table([("Share", *_HEADER), *lines], right=range(6))
        say()
        say(_plot(list(means.values())))
    trials = [trial for named in by_share.values() for _, trial in named]
    known = sum(trial.best_known for trial in trials)
    say(
        f"Hindsight is the static best known on {known} of {len(trials)} days"
        + (", and elsewhere a plan for the orders served." if known < len(trials) else ".")
    )


def _figures(trial: Trial) -> dict[str, object]:
    return {
        "dynamism": trial.dynamism._asdict(),
        "refused": len(trial.played.plan.unplanned),
        "hindsight": {
            "distance": trial.hindsight,
            "best_known": trial.best_known,
            "excess": trial.excess,
        },
    }


def _cells(summary: Summary) -> tuple[str, ...]:
    refused = f"{summary.refused:,}"
    if summary.days > 1:
        refused += f" of {summary.orders:,} ({summary.refused / max(1, summary.orders):.2%})"
    return (
        f"{summary.degree:.2f}",
        f"{summary.effective_degree:.2f}",
        f"{summary.distance:,.1f}",
        f"{summary.excess:+.2%}",
        refused,
    )


def _plot(means: Sequence[Summary]) -> str:
    import plotext

    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear()
    figure.plot_size(min(_PLOT_WIDTH, shutil.get_terminal_size().columns), _PLOT_HEIGHT)
    figure.title("Distance against the degree of dynamism")
    degrees, distances = [mean.degree for mean in means], [mean.distance for mean in means]
    figure.draw(figure.signal(degrees, distances, marker="braille").lines())
    text: str = figure.build().string(colorless=True)
    return text
