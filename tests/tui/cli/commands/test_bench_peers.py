import json

import pytest

from engine.experiments.bench import peer
from engine.experiments.bench.results_file import COLUMNS
from engine.experiments.vroom_requests import generate_request
from engine.model.errors import InputError

QUICK = "--seconds 0.2 --workers 1 --json"


@pytest.mark.parametrize("name", ["pyvrp", "vroom"])
def test_a_peer_plans_shipments(routedesk, name):
    pytest.importorskip(name)
    routedesk("generate --orders 4 --shipments --out pairs.txt")
    ours, theirs = routedesk("bench pairs.txt", QUICK, "--peer", name).json["runs"]
    assert (theirs["solver"], theirs["objective"], theirs["unplanned"]) == (name, "fleet", 0)
    assert (theirs["vehicles"], theirs["cost"]) == (ours["vehicles"], pytest.approx(ours["cost"]))


def test_a_peer_that_overruns_is_stopped_and_reported(routedesk, square, monkeypatch):
    pytest.importorskip("pyvrp")
    monkeypatch.setattr(peer, "_GRACE_SECONDS", -0.21)
    ending = routedesk("bench", square, QUICK, "--peer pyvrp --out runs.csv")
    ours, theirs = ending.json["runs"]
    assert (ours["cost"], theirs["cost"]) == (14, None)
    assert "pyvrp overran its 0.2 s, and was stopped" in ending.err
    resumed = routedesk("bench", square, QUICK, "--peer pyvrp --out runs.csv")
    assert resumed.json["runs"][1]["fault"] == theirs["fault"]


def test_a_results_file_without_the_newer_columns_goes_on(routedesk, square, tmp_path):
    older = COLUMNS[: COLUMNS.index("key") + 1]
    (tmp_path / "runs.csv").write_text(",".join(older) + "\n")
    routedesk("bench", square, "--generations 1 --out runs.csv")
    assert "Resuming" in routedesk("bench", square, "--generations 1 --out runs.csv").err
    assert (tmp_path / "runs.csv").read_text().splitlines()[1].count(",") == len(older) - 1


def test_a_request_is_compared_by_tasks_left_out_and_cost(routedesk, tmp_path):
    pytest.importorskip("vroom")
    request = generate_request(12)
    request["jobs"][0] |= {"skills": [99], "priority": 70}
    (tmp_path / "request.json").write_text(json.dumps(request))
    runs = routedesk("bench request.json", QUICK, "--peer vroom").json["runs"]
    assert [(run["unplanned"], run["lost_priority"]) for run in runs] == [(1, 70)] * 2
    assert all(run["cost"] > 0 for run in runs)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_vrooms_answer_holds_at_vrooms_cost(routedesk, tmp_path, seed):
    vroom = pytest.importorskip("vroom")
    routedesk(f"generate request --tasks 80 --seed {seed} --out request.json")
    answer = vroom.Input.from_json(tmp_path / "request.json").solve(0, 1).to_dict()
    (tmp_path / "answer.json").write_text(json.dumps(answer))
    verdict = routedesk("check request.json answer.json --json").json
    assert verdict["violations"] == []
    assert verdict["cost"] == pytest.approx(answer["summary"]["cost"], rel=2e-4)


@pytest.mark.parametrize("key", ["durations", "distances"])
def test_a_request_that_lacks_a_matrix_is_not_given_to_vroom(key):
    pytest.importorskip("vroom")
    from engine.experiments.bench.vroom_run import require_matrices

    request = generate_request(60)
    del request["matrices"]["truck"][key]
    with pytest.raises(InputError, match=f"matrices.truck.{key}"):
        require_matrices(request)


def test_a_generated_request_follows_its_seed_and_has_every_rule():
    request = generate_request(200, seed=4)
    assert request == generate_request(200, seed=4) != generate_request(200, seed=5)
    jobs, vehicles = request["jobs"], request["vehicles"]
    assert len(jobs) + 2 * len(request["shipments"]) == 200
    assert {"setup", "skills", "priority"} <= {key for job in jobs for key in job}
    assert any({"delivery", "pickup"} <= job.keys() for job in jobs)
    assert any(len(job.get("time_windows", ())) > 1 for job in jobs)
    rules = "start_index end_index breaks speed_factor max_tasks max_travel_time max_distance"
    for key in rules.split():
        assert {key in vehicle for vehicle in vehicles} == {True, False}
