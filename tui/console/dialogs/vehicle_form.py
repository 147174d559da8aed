"""The fields of a vehicle, for adding a spare one and for changing one."""

from itertools import count
from math import isinf

from textual.suggester import SuggestFromList

from engine.formats.columns.vocabulary import amount_column
from engine.formats.orders.rule_cells import vehicle_rule_cells
from engine.model.problem import Problem, Vehicle
from engine.model.units import show_time
from tui.console.dialogs.form import Field
from tui.console.dialogs.order_form import (
    place_fields,
    rule_fields,
    time_hint,
    vehicle_address_fields,
)
from tui.console.text import plain


def vehicle_fields(problem: Problem, vehicle: Vehicle, *, every_rule: bool = False) -> list[Field]:
    """Named as the columns of a fleet table, and holding the vehicle's values."""
    names = [amount_column("capacity", name) for name in problem.dimensions]
    amounts = ["unlimited" if isinf(amount) else f"{amount:.10g}" for amount in vehicle.capacity]
    end = "" if isinf(vehicle.shift_end) else show_time(problem, vehicle.shift_end)
    start, time = show_time(problem, vehicle.shift_start), time_hint(problem)
    in_use = (vehicle_rule_cells(problem, other) for other in problem.vehicles)
    return [
        *(
            Field(name, name.replace("_", " ").capitalize(), amount)
            for name, amount in zip(names, amounts, strict=True)
        ),
        Field("shift_start", "Shift starts", start, time),
        Field("shift_end", "Shift ends", end, time),
        Field("skills", "Skills", ";".join(sorted(vehicle.skills)), "optional"),
        Field("fixed_cost", "Fixed cost", f"{vehicle.fixed_cost:.10g}"),
        *vehicle_address_fields(problem),
        *place_fields(problem, vehicle.first_place),
        *rule_fields(in_use, vehicle_rule_cells(problem, vehicle), every_rule),
    ]


def spare_id(problem: Problem) -> str:
    return next(name for n in count(1) if (name := f"Spare {n}") not in problem.vehicle_by_id)


def vehicle_field(problem: Problem, vehicle_id: str = "") -> Field:
    names = SuggestFromList(map(plain, problem.vehicle_by_id), case_sensitive=False)
    return Field("vehicle", "Vehicle", vehicle_id, "its name; → completes it", names)
