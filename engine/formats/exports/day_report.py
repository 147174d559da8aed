"""A day's report: its figures, and the tables and sentences that every format shows."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from typing import Any, NamedTuple

from engine.formats.exports.stop_tables import export_time
from engine.formats.exports.text_table import Table
from engine.formats.exports.wording import credit, order_label, stop_label
from engine.model.costs import has_prices, lost_prizes
from engine.model.plan import FailedVisit, Plan, Rest
from engine.model.problem import Problem
from engine.model.text import counted
from engine.model.units import in_hours, show_cost, show_time

_BASES = {
    "sheets": "Planned is the plan as it stood when the sheets went out, at {}.",
    "departure": "Planned is the plan as it stood when the first vehicle left, at {}.",
    "present": "No vehicle has left yet, so planned is the present plan.",
    None: "What was planned is not known: an earlier version began this day, and did not keep it.",
}


@dataclass(frozen=True)
class Figures:
    """Of one vehicle, or of all. A served stop is either reported or assumed."""

    planned_stops: int = 0
    planned_late: int = 0
    planned_distance: float = 0.0
    planned_duration: float = 0.0
    reported: int = 0
    reported_late: int = 0
    assumed: int = 0
    assumed_late: int = 0
    to_do: int = 0
    failed: int = 0
    """Visits, so an order may count twice, or be served after all."""
    cancelled: int = 0
    """For a vehicle, those whose goods it had loaded."""
    left_over: int = 0
    distance: float = 0.0
    duration: float = 0.0
    planned_cost: float = 0.0
    cost: float = 0.0
    """Both at the vehicle's present rates."""

    def __add__(self, other: "Figures") -> "Figures":
        return Figures(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))


class LeftOver(NamedTuple):
    id: str
    vehicle: str | None
    reason: str | None
    """None while it is still in a route."""


@dataclass(frozen=True)
class DayReport:
    problem: Problem
    plan: Plan
    basis: str | None
    """Which plan counts as planned; None if that is not known."""
    planned_at: float | None
    vehicles: Mapping[str, Figures]
    total: Figures
    left_over: tuple[LeftOver, ...]
    still_out: tuple[str, ...]
    breakdowns: Mapping[str, float]

    @property
    def is_over(self) -> bool:
        return not (self.total.to_do or self.still_out)

    @property
    def breaks(self) -> list[tuple[str, Rest]]:
        """Those that have begun, each with its vehicle."""
        routes, now = self.plan.routes, self.plan.now
        return [(one.vehicle, rest) for one in routes for rest in one.breaks if rest.start <= now]

    def hours(self, duration: float) -> float:
        return in_hours(self.problem, duration)


def sentences(report: DayReport) -> list[str]:
    total, problem = report.total, report.problem
    lines = [
        f"{counted(total.reported, 'stop')} reported served, and {total.assumed:,} only assumed "
        f"from the clock. {counted(total.failed, 'failed visit')}, {total.cancelled:,} cancelled, "
        f"{total.left_over:,} left over{' or still to do' if total.to_do else ''}.",
        *(f"{v} dropped out at {show_time(problem, t)}." for v, t in report.breakdowns.items()),
        _BASES[report.basis].format(show_time(problem, report.planned_at or 0.0)),
        "Distance and hours are estimated from the routes and the reports, not measured.",
    ]
    if any(order.origin for order in problem.orders):
        lines.append(
            "A shipment counts as two stops, and as one order when cancelled or left over."
        )
    if prizes := lost_prizes(problem, report.plan):
        lines.append(f"The optional orders in no route cost {show_cost(prizes)} more in prizes.")
    if source := credit(problem):
        lines.append(source)
    if not report.is_over:
        out = counted(len(report.still_out), "vehicle")
        lines.insert(0, f"The day is not over: {counted(total.to_do, 'stop')} to do, {out} out.")
    return lines


def tables(report: DayReport) -> list[Table]:
    """The figures, and then those lists that have entries."""
    problem, plan = report.problem, report.plan
    rows = [*report.vehicles.items(), ("All", report.total)]
    unit = "km" if problem.counts_km else "distance"
    hours = "hours" if problem.clock_times else "time"

    def planned(number: float) -> float | None:
        return number if report.basis else None

    stops = Table(
        "Stops",
        ("vehicle", "planned", "reported", "assumed", "failed", "cancelled", "left over"),
        [
            (
                *(name, planned(f.planned_stops), f.reported, f.assumed),
                *(f.failed, f.cancelled, f.left_over),
            )
            for name, f in rows
        ],
    )
    on_time = Table(
        "On time (%)",
        ("vehicle", "planned", "of reported stops", "of assumed stops"),
        [(name, *(s and round(100 * s, 1) for s in _shares(f))) for name, f in rows],
    )
    driving = Table(
        f"Distance and {hours}",
        ("vehicle", *(f"{w} {u}" for u in (unit, hours) for w in ("planned", "estimated"))),
        [
            (
                *(name, planned(round(f.planned_distance, 1) + 0.0), round(f.distance, 1) + 0.0),
                planned(round(report.hours(f.planned_duration), 1) + 0.0),
                round(report.hours(f.duration), 1) + 0.0,
            )
            for name, f in rows
        ],
    )
    costs = [(name, planned(round(f.planned_cost, 2)), round(f.cost, 2)) for name, f in rows]
    breaks = [
        (name, *(export_time(problem, time) for time in rest)) for name, rest in report.breaks
    ]
    failures = [
        (_visit_label(problem, v), route.vehicle, export_time(problem, v.finish), v.reason)
        for route in plan.routes
        for v in route.failed
    ]
    left = [
        (order_label(problem, entry.id), entry.vehicle or "", entry.reason)
        for entry in report.left_over
        if entry.reason is not None
    ]
    lists = [
        Table("Cost", ("vehicle", "planned", "estimated"), costs * has_prices(problem), ",.2f"),
        Table("Breaks, as scheduled", ("vehicle", "start", "finish"), breaks),
        Table("Failed visits", ("order", "vehicle", "time", "reason"), failures),
        Table("Left over, and in no route", ("order", "vehicle", "reason"), left),
        Table("Cancelled", ("order",), [(order_label(problem, name),) for name in plan.cancelled]),
    ]
    return [stops, on_time, driving, *(table for table in lists if table.rows)]


def _visit_label(problem: Problem, visit: FailedVisit) -> str:
    return stop_label(problem.order_at(visit)) if visit.part else order_label(problem, visit.id)


def dump_report(report: DayReport) -> dict[str, Any]:
    plan = report.plan
    return {
        "name": plan.name,
        "date": plan.date,
        "now": plan.now,
        "over": report.is_over,
        "planned_basis": report.basis,
        "planned_at": report.planned_at,
        "total": _dump_figures(report, report.total),
        "vehicles": [
            {"vehicle": name, "broke_down": report.breakdowns.get(name)}
            | _dump_figures(report, figures)
            for name, figures in report.vehicles.items()
        ],
        "failed": [
            {"id": v.id, "vehicle": route.vehicle, "time": v.finish, "reason": v.reason}
            | ({"part": str(v.part)} if v.part else {})
            for route in plan.routes
            for v in route.failed
        ],
        "breaks": [{"vehicle": name, **rest._asdict()} for name, rest in report.breaks],
        "lost_prizes": lost_prizes(report.problem, plan),
        "left_over": [entry._asdict() for entry in report.left_over],
        "cancelled": list(plan.cancelled),
        **({"credit": line} if (line := credit(report.problem)) else {}),
    }


def _dump_figures(report: DayReport, figures: Figures) -> dict[str, Any]:
    shares = _shares(figures)
    planned = {
        "stops": figures.planned_stops,
        "distance": round(figures.planned_distance, 3),
        "hours": round(report.hours(figures.planned_duration), 3),
        "on_time": shares[0],
        "cost": round(figures.planned_cost, 3),
    }
    counts = ("reported", "assumed", "to_do", "failed", "cancelled", "left_over")
    return {
        "planned": planned if report.basis else None,
        **{name: getattr(figures, name) for name in counts},
        "on_time_reported": shares[1],
        "on_time_assumed": shares[2],
        "distance": round(figures.distance, 3),
        "hours": round(report.hours(figures.duration), 3),
        "cost": round(figures.cost, 3),
    }


def _shares(figures: Figures) -> list[float | None]:
    """On time, of the planned, the reported and the assumed stops."""
    pairs = (
        (figures.planned_stops, figures.planned_late),
        (figures.reported, figures.reported_late),
        (figures.assumed, figures.assumed_late),
    )
    return [(stops - late) / stops if stops else None for stops, late in pairs]
