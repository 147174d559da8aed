"""A day's orders and vehicles as a screen wants them."""

from collections import Counter
from collections.abc import Iterable, Mapping

from engine.dispatch.snapshot.types import Counts, OrderState, OrderView, VehicleState, VehicleView
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import position
from engine.dispatch.state.progress import Status
from engine.model.plan import Plan, Route, Stop, StopState
from engine.model.problem import Amounts, Kind

_NEW_ORDERS = 5
_STATES = {state: OrderState(state) for state in StopState}


def order_views(day: Day, plan: Plan) -> dict[str, OrderView]:
    placed = {stop.id: (route.vehicle, stop) for route in plan.routes for stop in route.stops}
    reasons = {record.id: record.reason for record in plan.unplanned}
    added = [record.order for name, record in day.orders.items() if name not in day.opening_ids]
    latest = {order.id for order in sorted(added, key=lambda order: order.known)[-_NEW_ORDERS:]}
    views = {}
    for name, record in day.orders.items():
        order = record.order
        if name in placed:
            vehicle, stop = placed[name]
            is_open = stop.state != StopState.SERVED
            on_board = is_open and record.carrier is not None and order.kind == Kind.DELIVERY
            new = is_open and name in latest
            views[name] = OrderView(order, _STATES[stop.state], vehicle, stop, "", on_board, new)
        elif record.status == Status.CANCELLED:
            views[name] = OrderView(order, OrderState.CANCELLED)
        else:
            stranded = record.status == Status.STRANDED
            state = OrderState.STRANDED if stranded else OrderState.UNPLANNED
            views[name] = OrderView(order, state, reason=reasons[name], new=name in latest)
    return views


def count_orders(orders: Mapping[str, OrderView]) -> Counts:
    states = Counter(view.state for view in orders.values())
    return Counts(
        served=states[OrderState.SERVED],
        open=states[OrderState.PLANNED] + states[OrderState.COMMITTED],
        late=sum(view.late > 0 and view.state != OrderState.SERVED for view in orders.values()),
        unplanned=states[OrderState.UNPLANNED] + states[OrderState.STRANDED],
        cancelled=states[OrderState.CANCELLED],
    )


def vehicle_views(day: Day, routes: Iterable[Route]) -> tuple[VehicleView, ...]:
    by_vehicle: dict[str, list[Route]] = {name: [] for name in day.progress}
    for route in routes:
        by_vehicle[route.vehicle].append(route)
    return tuple(_vehicle_view(day, name, tuple(trips)) for name, trips in by_vehicle.items())


def _vehicle_view(day: Day, name: str, routes: tuple[Route, ...]) -> VehicleView:
    progress = day.progress[name]
    if not (progress.trips or progress.ahead or progress.broken):  # Most of a large fleet.
        empty = (0.0,) * len(day.base_problem.dimensions)
        return VehicleView(day.vehicle(name), VehicleState.IDLE, progress.place, load=empty)
    stops = [stop for route in routes for stop in route.stops]
    ahead = [stop for stop in stops if stop.state != StopState.SERVED]
    next_stop = ahead[0] if ahead else None
    return VehicleView(
        day.vehicle(name),
        _state(day, name),
        position(day, name),
        routes,
        next_stop,
        _load(day, name, next_stop),
        served=len(stops) - len(ahead),
        stops=len(stops),
        distance=sum(route.distance for route in routes),
        end=routes[-1].end if routes else None,
        overtime=day.overtime(name),
    )


def _state(day: Day, name: str) -> VehicleState:
    progress = day.progress[name]
    if progress.broken:
        return VehicleState.BROKEN
    if stop := progress.pending:
        if day.now < stop.arrive:
            return VehicleState.DRIVING
        return VehicleState.WAITING if day.now < stop.start else VehicleState.SERVING
    back = progress.trips[-1].way_back if progress.trips else None
    if back and day.now < back.arrive:
        return VehicleState.RETURNING
    if progress.ahead:
        return VehicleState.RELOADING if back and day.now < progress.free else VehicleState.WAITING
    if progress.trips and (not day.in_service(name) or day.now >= day.vehicle(name).shift_end):
        return VehicleState.FINISHED
    return VehicleState.WAITING if progress.underway else VehicleState.IDLE


def _load(day: Day, name: str, next_stop: Stop | None) -> Amounts:
    progress = day.progress[name]
    on_this_trip = (
        progress.pending or not progress.underway or (progress.ahead and progress.ahead[0])
    )
    if next_stop and on_this_trip:
        return day.load_before(next_stop)
    return progress.unassigned_load or (0.0,) * len(day.base_problem.dimensions)
