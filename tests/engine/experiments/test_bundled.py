from engine.dispatch.requests.types import Action
from engine.experiments.bundled import write_instances
from engine.formats.orders.orders import parse_order
from engine.formats.orders.request_table import read_requests
from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from instances import demo_fleet, demo_orders, demo_requests, generated


def test_the_shipped_files_are_the_generators(tmp_path):
    write_instances(tmp_path)
    assert len(generated()) == 6
    for path in (demo_orders(), demo_fleet(), *generated()):
        made = tmp_path / path.parent.name / path.name
        assert made.read_bytes().splitlines() == path.read_bytes().splitlines()


def test_the_examples_fit_the_demo_day():
    warnings, actions = [], set()
    day = read_problem(demo_orders(), ReadOptions(fleet=demo_fleet()), warnings.append)
    assert len({order.name for order in day.orders}) == 150
    for path in demo_requests().iterdir():
        for row in read_requests(path, day, warn=warnings.append):
            actions.add(action := row.cells.pop("action"))
            if action == Action.ADD:
                assert parse_order(row.cells, day).id not in day.order_by_id
            elif action not in (Action.UNDO, Action.VEHICLE):
                assert (
                    row.cells.get("id") in day.order_by_id
                    or row.cells["vehicle"] in day.vehicle_by_id
                )
    assert (actions, warnings) == (set(Action), [])
