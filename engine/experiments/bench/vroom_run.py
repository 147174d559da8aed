"""VROOM at its highest exploration level. It is never left to ask a routing server."""

import json
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import vroom

from engine.experiments.bench.jobs import Job
from engine.experiments.bench.vroom_model import VroomModel
from engine.formats.files.decode import MAX_FILE_BYTES
from engine.formats.sheets.read import FileContent
from engine.formats.vroom.answer import assignment_of
from engine.genetic.budget import Timer
from engine.genetic.settings import Objective
from engine.model.errors import InputError
from engine.model.plan import Assignment
from engine.model.problem import Problem

_HIGHEST_EXPLORATION = 5


def solve_with_vroom(
    problem: Problem, job: Job, seed: int, timer: Timer
) -> tuple[Assignment, None]:
    """A request goes to it as it is. VROOM takes no seed, and tells of no first plan."""
    if not job.instance.is_request:
        model = VroomModel(problem, job.settings)
        return model.assignment(_answer(model.request, job, timer)), None
    settings = job.settings
    if settings.objective != Objective.COST or settings.vehicle_cost or settings.max_vehicles:
        raise InputError("a request is compared by its own costs and vehicles only")
    request = FileContent(job.instance.files[0], MAX_FILE_BYTES).json[0][1]
    return assignment_of(problem, _answer(request, job, timer)), None


def require_matrices(request: Any) -> None:
    """For whatever travel a request does not hold, VROOM would turn to a server."""
    older = {"car": {"durations": request["matrix"]}} if "matrix" in request else {}
    matrices = request.get("matrices") or older
    for vehicle in request["vehicles"]:
        profile = vehicle.get("profile") or "car"
        by_distance = "max_distance" in vehicle or (vehicle.get("costs") or {}).get("per_km")
        for key in ("durations", "distances") if by_distance else ("durations",):
            if not matrices.get(profile, {}).get(key):
                raise InputError(f"the comparison needs matrices.{profile}.{key} in the request")


def _answer(request: Any, job: Job, timer: Timer) -> dict[str, Any]:
    require_matrices(request)
    with TemporaryDirectory() as folder:
        path = Path(folder, "request.json")
        path.write_text(json.dumps(request), encoding="ascii")
        given = vroom.Input.from_json(path, geometry=False)
    left = timedelta(seconds=max(timer.seconds_left, 0.001))
    answer: dict[str, Any] = given.solve(_HIGHEST_EXPLORATION, job.settings.threads, left).to_dict()
    return answer
