"""Keys that send requests about a vehicle."""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

from textual import work
from textual.binding import BindingType

from engine.dispatch.requests.types import CLEAR, Action, Request
from engine.dispatch.snapshot.types import VehicleState, VehicleView
from engine.dispatch.state.labels import vehicle_label
from engine.model.errors import InputError
from engine.model.plan import StopState
from engine.model.problem import Vehicle
from engine.model.travel import Place
from engine.model.units import show_time
from tui.console.dialogs.dialog import Notice
from tui.console.dialogs.form import Field
from tui.console.dialogs.order_form import place_fields, time_hint, vehicle_address_fields
from tui.console.dialogs.vehicle_form import spare_id, vehicle_field, vehicle_fields
from tui.console.figures import vehicle_details
from tui.console.keys.binding import VEHICLE, key
from tui.console.keys.order_keys import when
from tui.console.keys.requests import Proposal, RequestApp
from tui.console.labels import CHANGED


class VehicleKeys(RequestApp):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("i", "details", "Details", "Its hours, cost and limits", VEHICLE),
        key("l", "delay", "Delay", "Report a delay, or time gained", VEHICLE),
        key("L", "position", "Position", "Report where it really is", VEHICLE),
        key("b", "breakdown", "Breakdown", "Report a breakdown", VEHICLE),
        key("B", "absent", "Sick", "The driver is sick or absent", VEHICLE),
        key("R", "repaired", "Repaired", "Repaired: return it to work", VEHICLE),
        key("K", "told", "Told", "The driver knows the new route", VEHICLE),
        key("H", "change_vehicle", "Change", "Change its hours or capacity", VEHICLE),
        key("N", "add_vehicle", "Spare", "Add a spare van or vehicle", VEHICLE),
    ]

    def action_details(self) -> None:
        if (view := self.chosen_vehicle) is None:
            self.tell("Select a vehicle first, in view 1")
            return
        self.push_screen(Notice(view.vehicle.id, vehicle_details(self.snapshot.problem, view)))

    def action_delay(self) -> None:
        clock_times = self.snapshot.problem.clock_times

        def propose(cells: Mapping[str, str]) -> Proposal:
            size = cells["minutes"].lstrip("+-−– ")
            way = "earlier" if cells["minutes"].startswith(("-", "−", "–")) else "later"
            unit = " min" * (clock_times and size.isdigit())
            intent = f"{_subject(cells['vehicle'])} will run {size}{unit} {way}."
            return Proposal(Request.of(Action.DELAY, **cells), intent)

        label = "Minutes" if clock_times else "Time"
        fields = [Field("minutes", label, hint="20 if it runs later, -20 if earlier")]
        self.open_form("Report a delay", "Report", [*fields, self._vehicle_field()], propose)

    def action_position(self) -> None:
        def propose(cells: Mapping[str, str]) -> Proposal:
            intent = f"{_subject(cells['vehicle'])} will go on from that place {when(cells)}."
            return Proposal(Request.of(Action.POSITION, **cells), intent)

        problem = self.snapshot.problem
        fields = [
            *vehicle_address_fields(problem),
            *place_fields(problem),
            self._time_field("There at"),
        ]
        self.open_form("Report a position", "Report", [*fields, self._vehicle_field()], propose)

    def action_breakdown(self) -> None:
        def propose(cells: Mapping[str, str]) -> Proposal:
            intent = f"{_subject(cells['vehicle'])} will count as broken down {when(cells)}."
            return Proposal(Request.of(Action.BREAKDOWN, **cells), intent)

        fields = [self._time_field("Broke down at"), self._vehicle_field()]
        advice = "The vehicle does no more until you return it to work."
        self.open_form("Report a breakdown", "Report", fields, propose, advice)

    def action_absent(self) -> None:
        def propose(cells: Mapping[str, str]) -> Proposal:
            intent = f"{_subject(cells['vehicle'])} will be out of work, starting {when(cells)}."
            return Proposal(Request.of(Action.BREAKDOWN, **cells), intent)

        since, view = self._time_field("Absent since"), self.chosen_vehicle
        advice = "Its orders go to other vehicles, but goods that it left with stay on it."
        if view and _is_assumed_to_have_left(view):
            start = show_time(self.snapshot.problem, view.vehicle.shift_start)
            # Once stops count as served, taking them all back must be the operator's own choice.
            since = since if view.served else since._replace(value=start)
            advice = (
                f"It never left? Then {'give' if view.served else 'keep'} {start}, the start of "
                f"its shift, and all its orders go to other vehicles. {_subject(view.vehicle.id)} "
                "has reported nothing. With a later time, the goods stay on it."
            )
        fields = [since, self._vehicle_field()]
        self.open_form("Report a sick or absent driver", "Report", fields, propose, advice)

    @work
    async def action_repaired(self) -> None:
        view = self.chosen_vehicle
        if view is None or view.state != VehicleState.BROKEN:
            self.tell("Select a vehicle that has broken down, or whose driver is absent")
            return
        name = view.vehicle.id
        request = Request.of(Action.VEHICLE, id=name)
        proposal = Proposal(request, f"{_subject(name)} will work again from now on.")
        await self.ask_and_send(f"Return {vehicle_label(name)} to work?", "Return", proposal)

    def action_told(self) -> None:
        view = self.chosen_vehicle
        if view is None or view.vehicle.id not in self.snapshot.changed_vehicles:
            self.tell(f"Select a vehicle that is marked {CHANGED}")
            return
        self.dispatcher.mark_told(view)
        self.announce(f"the driver of {vehicle_label(view.vehicle.id)} has been told the new route")

    def action_change_vehicle(self) -> None:
        if (view := self.chosen_vehicle) is None:
            self.tell("Select a vehicle first, in view 1")
            return
        name, problem = view.vehicle.id, self.snapshot.problem
        fields = vehicle_fields(problem, view.vehicle, every_rule=self.has_room_for_rules)

        def propose(cells: Mapping[str, str]) -> Proposal:
            names = ", ".join(field.label.lower() for field in fields if field.name in cells)
            back = " It will also return to work." * (view.state == VehicleState.BROKEN)
            request = Request.of(Action.VEHICLE, id=name, **cells)
            return Proposal(request, f"This will change: {names}.{back}")

        title = f"Change {vehicle_label(name)}"
        self.open_form(title, "Change", fields, propose, only_changes=True)

    def action_add_vehicle(self) -> None:
        problem, view = self.snapshot.problem, self.chosen_vehicle
        blank = Vehicle("", Place(), capacity=(0.0,) * len(problem.dimensions))
        model = view.vehicle if view else next(iter(problem.vehicles), blank)

        def propose(cells: Mapping[str, str]) -> Proposal:
            fleet = self.snapshot.problem.vehicle_by_id
            if _folded(cells["id"]) in map(_folded, fleet):
                raise InputError("the fleet has a vehicle of this name", column="id")
            start = {field.name: field.initial for field in fields if field.name in ("lat", "lon")}
            if cells.get("address") and start.items() <= cells.items():
                # They are the other vehicle's, and would win over the address.
                cells = {name: text for name, text in cells.items() if name not in start}
            request = Request.of(
                Action.VEHICLE, **{**cells, "shift_end": cells["shift_end"] or CLEAR}
            )
            return Proposal(request, f"{_subject(cells['id'])} will join the fleet.")

        plain = replace(model, skills=frozenset())
        fields = vehicle_fields(problem, plain, every_rule=self.has_room_for_rules)
        advice = f"Apart from skills, it starts as {vehicle_label(model.id)}." if model.id else ""
        fields.insert(0, Field("id", "Name", spare_id(problem)))
        self.open_form("Add a spare vehicle", "Add", fields, propose, advice)

    def _vehicle_field(self) -> Field:
        view = self.chosen_vehicle
        return vehicle_field(self.snapshot.problem, view.vehicle.id if view else "")

    def _time_field(self, label: str) -> Field:
        return Field("time", label, hint=f"{time_hint(self.snapshot.problem)}; empty for now")


def _is_assumed_to_have_left(view: VehicleView) -> bool:
    stops = (stop for route in view.routes for stop in route.stops)
    return view.last_heard is None and any(stop.state != StopState.PLANNED for stop in stops)


def _subject(vehicle_id: str) -> str:
    return f"Vehicle {vehicle_id}" if vehicle_id.isdigit() else vehicle_id


def _folded(name: str) -> str:
    return "".join(name.casefold().split())
