"""The arrays that kernels work on.

Places are numbered with the orders first, so an order's number is also its place. Vehicle `v`
drives route `v`. Position 0 of a route is its start, positions 1 to `size` are its stops, and
`size + 1` is its end. A visit's `kind` says what is done there.

Each stop of a shipment is an order here. The pickup stands for both in every list, and carries the
weight and the prize; the delivery `follows` it in and out of routes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.jit.compiler import record
from engine.jit.random_numbers import RandomState
from engine.model.leg_matrices import Matrix

Records = Any
"""A structured array. Kernels read its fields as attributes, which numpy's types cannot say."""
Record = Any
Indices = NDArray[np.uint32]
"""Unsigned, which spares each look-up numba's test for a negative index."""
Flags = NDArray[np.bool_]

ABSENT = -1
"""In place of a route: the order is in none."""
OUTSIDE = -2
"""In place of a route: the order belongs to another worker's region."""
NONE = -1
STALE = -1
"""In place of the number of spares: their list must be made again."""
SLACK = 1e-7
"""Forgives float sums, and stays well inside the checker's tolerance."""

ORDER = record(
    ready="f8",
    due="f8",
    service="f8",
    known="f8",
    size="f8",  # The first dimension of its demand.
    remoteness="f8",  # Distance from the nearest start of a vehicle.
    weight="f8",  # What leaving it unplanned counts for; 0 if it is optional.
    holder="i4",
    group="i4",  # Its row of `allowed`, or NONE if every vehicle may serve it.
    partner="u4",  # The other stop of its shipment, or else itself.
    follows="?",
    delivery="?",  # Its goods are loaded where the trip starts.
    on_board="?",
)
ORDER_RULES = record(
    release="f8",
    prize="f8",
    site="i8",  # The same for all places at one spot.
    first_window="i8",  # Rows of `windows`.
    last_window="i8",
)
WINDOW = record(ready="f8", due="f8")
TASK = record(service="f8", setup="f8")
BREAK = record(duration="f8", due="f8", first_window="i8", is_weighed="?")
VEHICLE = record(
    shift_start="f8",
    shift_end="f8",
    capacity="f8",
    carried="f8",
    fixed_cost="f8",
    reload="f8",  # Negative if it makes one trip only.
    duration_scale="f8",  # Turns an entry of the duration matrix into its travel time.
    start="u4",
    end="u4",
    depot="u4",
    rows="u4",  # The first of its profile's rows in the matrices.
    model="i4",  # Vehicles of one model are interchangeable, and are numbered together.
    underway="?",
    distance_rate="f8",
    idle_time_cost="f8",  # All but the distance of its way home with no stop to make.
    max_duration="f8",
    worked="f8",
    has_begun="?",  # Its working time runs from `shift_start`.
    # The rest are read only if the problem `has_rules`.
    time_rate="f8",
    squared_rate="f8",
    driving_rate="f8",
    service_rate="f8",
    max_stops="f8",
    max_distance="f8",
    max_driving="f8",
    first_break="i8",  # A row of `breaks`.
    breaks="i8",
    type="i8",  # Its row of `tasks`.
    is_set_up="?",  # At its start.
    takes_every_break="?",
    weighs_breaks="?",  # One of its breaks has a limit on the load.
    hours_matter="?",
    has_plain_times="?",  # No break, setup, second window or wait for goods can concern it.
)
VISIT = record(
    place="u4",
    kind="u1",  # One of `kinds`.
    leg="f8",  # Distance from the position before.
    drive="f8",  # Time from the position before.
    ready="f8",  # The earliest start of service over this leg.
    due="f8",
    service="f8",
    departure="f8",  # The earliest, given the positions before.
    latest_arrival="f8",  # That adds no lateness here or after.
)
ROUTE = record(
    distance="f8",
    charges="f8",  # For moved orders, less prizes.
    load="f8",
    lateness="f8",
    overtime="f8",  # The part of the lateness that is over its limit on hours.
    overload="f8",
    seen="i8",  # The route is marked if this equals the present stamp.
    size="i4",
    first_trip_end="i4",
    gap="i4",  # The position after which this step cut its string.
    owned="?",  # By this worker.
    touched="?",
    changed="?",  # Since the best plan was last recorded.
    # The rest are set only if the problem `has_rules`.
    time_cost="f8",
    work_cost="f8",  # Of driving, service and tolls.
    hours="f8",
    driving="f8",
    busy="f8",  # Driving, service and reloads.
    resting="f8",  # The breaks that no departure avoids.
    earliest_end="f8",
    latest_start="f8",
    stops="i4",
    fault="i4",  # The position at which it breaks a limit or a rule of time, or 0.
)
# A leg and the service at its end. The vehicle does not set off before `hold`.
STEP = record(place="i8", hold="f8", drive="f8", service="f8", due="f8")
LABEL = record(time="f8", busy="f8", latest="f8", next_break="i8")
# Where an order might go. `other_cost` is all of its cost but the route's new `time_cost`.
PLACE = record(least_cost="f8", other_cost="f8", after="i4", way="i4", is_exact="?")
# A shipment's delivery after one position: its detour's cost, the least such cost from there on,
# and the route's driving and service up to there.
DROP = record(cost="f8", least_cost="f8", busy="f8")
TOTALS = record(
    cost="f8", lateness="f8", overload="f8", missing="f8", used="i8", late="i8", overloaded="i8"
)
STATE = record(
    temperature="f8",
    cooling="f8",
    lateness_price="f8",
    overload_price="f8",
    tolerated="f8",  # How many routes may be late, and overloaded, on average.
    best_cost="f8",
    best_missing="f8",
    fleet_limit="i8",
    routed="i8",
    stamp="i8",
    steps="i8",
    pooled="i8",
    absent="i8",
    focus="i8",
    touched="i8",
    saved="i8",
    spares="i8",  # Or STALE.
    reached="i8",  # The furthest step that `working_time` got to.
    soft="?",  # Routes may run late or overloaded, at a price.
    # The weights of sequential insertion.
    delay_weight="f8",
    saving_weight="f8",
    urgent_first="?",
    # The most that it pays beyond an optional order's prize, to open a route and to join one.
    opening_loss="f8",
    joining_loss="f8",
)
SLOT = record(cost="f8", vehicle="i4", after="i4", way="i4", has_others="?")
# The child that is being made, its next stage, and the score of what is stored of it.
BATCH_PROGRESS = record(child="i8", stage="i8", missing="f8", used="i8", cost="f8")
GENE = record(
    vehicle="i4",
    position="i4",
    successor="i4",  # The next order of the trip, or NONE.
    # The first order of a route carries these for all of it, net of the route driven empty.
    opens="?",
    infeasible="?",
    cost="f8",
    distance="f8",
)
# Disjoint sets of vehicles. A set's root sums the weight of orders gained, and the cost saved.
PART = record(root="i8", gain="f8", saving="f8")
SCORE = record(missing="f8", cost="f8", distance="f8", used="i8", infeasible="?")


class Tuning(NamedTuple):
    """The main parameters of ruin and recreate."""

    removed: float = 10.0  # Orders cut in a step, on average.
    string: float = 8.0  # The longest usual string.
    long_string: float = 30.0
    long_chance: float = 0.2
    split_chance: float = 0.5  # That a run in the middle of a string is spared.
    split_end: float = 0.1  # That the spared run ends, at each stop.
    blink: float = 0.01  # That a better place is passed over.
    near: int = 14  # An order is tried in the routes of this many neighbours.
    wide_chance: float = 0.005  # That a step tries all routes.
    tail_chance: float = 0.1
    vehicle_chance: float = 0.2  # That a route goes to a vehicle of another model.
    dissolve_chance: float = 0.5  # That a route near it is then dissolved, if there is room.
    bonus: float = 0.3  # Added to each prize in a step, in temperatures; see `prizes`.
    price_step: float = 1.04


class Instance(NamedTuple):
    """A problem as arrays; shared by all workers and never written."""

    order_count: int
    distance: Matrix  # [vehicle.rows + origin, goal], as are the next four.
    distance_to: Matrix  # Transposed, so that both legs of an insertion lie in one row.
    duration: Matrix
    duration_to: Matrix
    tolls: Matrix  # What legs cost beside the rates. It has no rows if they cost nothing.
    orders: Records  # One a place; those of depots are blank.
    vehicles: Records
    demand: Matrix  # [place, dimension]; negative at a shipment's delivery.
    capacity: Matrix  # [vehicle, dimension]
    carried: Matrix  # [vehicle, dimension]
    allowed: Flags  # [group, vehicle]
    neighbours: Indices  # [order, rank], nearest first
    move_cost: float
    plain_load: bool  # One dimension, one kind and one trip: a route's load is a single sum.
    tuning: Tuning
    has_rules: bool  # It has costs or rules that only `screening` and `working_day` know.
    has_optional: bool
    has_shipments: bool
    has_models: bool  # Its vehicles differ in capacity or in cost.
    order_rules: Records  # One a place.
    windows: Records
    tasks: Records  # [type of vehicle, place]
    breaks: Records
    break_loads: Matrix  # [break, dimension]
    collect: Matrix  # [place, dimension]
    prizes: float  # Of all orders together.
    distance_price: float


class Workspace(NamedTuple):
    """One worker's plan under change. Lists are filled up to their count in `state`."""

    visits: Records  # [vehicle, position]
    routes: Records
    route_of: NDArray[np.int32]
    peaks: NDArray[np.float64]  # [vehicle, position, side, dimension]; see `loads`.
    totals: Records
    state: Records
    pool: Indices  # Orders waiting to be put back.
    keys: NDArray[np.float64]  # By which a list of orders is being sorted.
    overlaps: NDArray[np.float64]  # The share of each route that a graft takes over.
    absent: Indices
    absences: NDArray[np.float64]  # For how many steps of a squeeze each order was absent.
    marks: NDArray[np.int64]  # An order is marked if this equals the present stamp.
    focus: Indices  # The orders around which steps ruin.
    touched: Indices
    spares: Indices  # An idle vehicle of each model.
    candidates: Indices  # The vehicles that an operator is choosing from.
    swapped_visit: Records
    steps: Records  # These five are scratch space for one route.
    step_loads: Matrix
    drops: Records
    labels: Records
    places: Records
    saved_totals: Records  # These three are as the step began, for undoing it.
    saved_visits: Records
    saved_routes: Records
    best: Records  # Genes of the best plan that breaks no rule.
    rng: RandomState
