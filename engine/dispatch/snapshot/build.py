"""A day's orders and vehicles as a screen wants them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

from engine.dispatch.snapshot.types import Counts, OrderState, OrderView, VehicleState, VehicleView
from engine.dispatch.state.day import Day
from engine.dispatch.state.driving import position
from engine.dispatch.state.limits import break_lateness, over_limits
from engine.dispatch.state.order_record import OrderRecord, Status
from engine.dispatch.state.progress import EntryKind
from engine.model.plan import Plan, Route, Stop, StopState
from engine.model.problem import MAX_VEHICLES, Amounts, Kind, Part, Vehicle
from engine.model.vehicle_schedule import load_before

_NEW_ORDERS = 5
_STATES = {state: OrderState(state) for state in StopState}


def order_views(
    day: Day, plan: Plan, shown: Day | None = None, earlier: Mapping[str, OrderView] = {}
) -> dict[str, OrderView]:
    """`earlier` are the views of the day `shown`. Those that still hold are used again."""
    stops = [(route.vehicle, stop) for route in plan.routes for stop in route.stops]
    placed = {pair[1].id: pair for pair in stops if pair[1].part != Part.PICKUP}
    pickups = {stop.id: stop for _, stop in stops if stop.part == Part.PICKUP}
    reasons = {entry.id: entry.reason for entry in plan.unplanned}
    declined = {entry.id for entry in plan.unplanned if entry.declined}
    added = [record.order for name, record in day.orders.items() if name not in day.opening_ids]
    latest = {order.id for order in sorted(added, key=lambda order: order.known)[-_NEW_ORDERS:]}
    first = {progress.next for progress in day.progress.values()}
    views, records = {}, shown.orders if shown else {}
    for name, record in day.orders.items():
        vehicle, stop = placed.get(name, (None, None))
        if stop and (old := earlier.get(name)) and old.stop is stop and records.get(name) is record:
            is_marked = old.new or old.is_next or name in latest or name in first or old.pickup
            if old.vehicle == vehicle and not is_marked:
                views[name] = old
                continue
        state = _STATES[stop.state] if stop else _state_outside_the_plan(day, record)
        on_board = record.carrier is not None and record.order.kind == Kind.DELIVERY
        on_board = is_tied = on_board and state != OrderState.SERVED
        if (pickup := pickups.get(name)) and pickup.state == StopState.COMMITTED:
            state, on_board = OrderState.COMMITTED, False
        views[name] = OrderView(
            record.order,
            state,
            vehicle,
            stop,
            reasons.get(name, ""),
            on_board,
            name in latest and state not in (OrderState.SERVED, OrderState.CANCELLED),
            record.carrier if is_tied else None,
            record.own_window,
            name in first,
            record.failure,
            name in declined,
            pickup,
        )
    return views


def count_orders(orders: Mapping[str, OrderView]) -> Counts:
    states = Counter(view.state for view in orders.values() if not view.declined)
    return Counts(
        served=states[OrderState.SERVED],
        reported=sum(view.stop is not None and view.stop.reported for view in orders.values()),
        open=states[OrderState.PLANNED] + states[OrderState.COMMITTED],
        late=sum(view.late > 0 and view.state != OrderState.SERVED for view in orders.values()),
        served_late=sum(v.late > 0 and v.state == OrderState.SERVED for v in orders.values()),
        unplanned=states[OrderState.UNPLANNED] + states[OrderState.STRANDED],
        failed=states[OrderState.FAILED],
        cancelled=states[OrderState.CANCELLED],
    )


def vehicle_views(day: Day, routes: Iterable[Route]) -> tuple[VehicleView, ...]:
    by_vehicle: dict[str, list[Route]] = {name: [] for name in day.progress}
    for route in routes:
        by_vehicle[route.vehicle].append(route)
    return tuple(_vehicle_view(day, name, tuple(trips)) for name, trips in by_vehicle.items())


def _state_outside_the_plan(day: Day, record: OrderRecord) -> OrderState:
    if record.status in (Status.CANCELLED, Status.FAILED):
        return OrderState(record.status)
    return OrderState.STRANDED if day.is_stranded(record) else OrderState.UNPLANNED


@lru_cache(maxsize=MAX_VEHICLES)
def _unused_view(vehicle: Vehicle) -> VehicleView:
    empty = (0.0,) * len(vehicle.capacity)
    return VehicleView(vehicle, VehicleState.IDLE, vehicle.start, load=empty)


def _vehicle_view(day: Day, name: str, routes: tuple[Route, ...]) -> VehicleView:
    progress, vehicle = day.progress[name], day.vehicle(name)
    if not (progress.log or progress.ahead):  # Most of a large fleet.
        return _unused_view(vehicle)
    stops = [stop for route in routes for stop in route.stops]
    ahead = [stop for stop in stops if stop.state != StopState.SERVED]
    next_stop = ahead[0] if ahead else None
    heard = [report.received for report in progress.reports if report.received is not None]
    return VehicleView(
        vehicle,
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
        last_heard=max(heard, default=None),
        overdue=max(0.0, day.now - day.free(name)) if day.awaits_report(name) else 0.0,
        broke_down=progress.log[-1].finish if progress.broken else None,
        over_limits=tuple(over_limits(vehicle, routes).items()),
        break_late=break_lateness(vehicle, routes),
    )


def _state(day: Day, name: str) -> VehicleState:
    progress = day.progress[name]
    if progress.broken:
        return VehicleState.BROKEN
    is_at_work = progress.ahead or progress.underway
    if is_at_work and any(start <= day.now < finish for start, finish in progress.breaks):
        return VehicleState.RESTING
    if stop := day.pending(name):
        if day.now < stop.arrive:
            return VehicleState.DRIVING
        if day.now < stop.finish:
            return VehicleState.WAITING if day.now < stop.start else VehicleState.SERVING
        return VehicleState.SILENT
    last = progress.log[-1] if progress.log else None
    back = last if last and last.kind == EntryKind.RETURN else None
    if back and day.now < back.arrive:
        return VehicleState.RETURNING
    if progress.ahead:
        return VehicleState.RELOADING if back and day.now < back.finish else VehicleState.WAITING
    if progress.has_left and (not day.in_service(name) or day.now >= day.vehicle(name).shift_end):
        return VehicleState.FINISHED
    return VehicleState.WAITING if progress.underway else VehicleState.IDLE


def _load(day: Day, name: str, next_stop: Stop | None) -> Amounts:
    if next_stop and (day.pending(name) or not day.progress[name].underway):
        return load_before(next_stop.load, day.orders[next_stop.id].order.at(next_stop.part))
    return tuple(map(sum, zip(*day.on_board(name), strict=True)))
