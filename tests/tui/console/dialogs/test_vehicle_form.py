from engine.model.problem import Problem, Vehicle
from engine.model.travel import Place, PlaneTravel
from tui.console.dialogs.vehicle_form import vehicle_fields


def test_a_vehicle_with_no_start_shows_no_place():
    vehicle = Vehicle("A", Place(3, 4), capacity=(1.0,), starts_anywhere=True)
    fields = vehicle_fields(Problem("day", (), (vehicle,), PlaneTravel()), vehicle)
    assert [field.value for field in fields if field.name in ("x", "y")] == ["", ""]
