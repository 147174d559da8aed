"""A request's matrices and places."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from engine.formats.matrices.entries import square_matrix
from engine.formats.values.places import check_on_earth
from engine.formats.vroom.fields import VroomObject
from engine.model.errors import InputError
from engine.model.leg_matrices import Matrix
from engine.model.problem import Geometry, Problem
from engine.model.text import clean_text, quote
from engine.model.travel import DURATIONS_ONLY, MatrixTravel, Place, great_circle

_KINDS = ("durations", "distances", "costs")
_FASTEST = 300 / 3600
"""Km a second. Coordinates that call for more are not degrees."""


class Matrices(NamedTuple):
    durations: Matrix
    distances: Matrix | None = None
    costs: Matrix | None = None


def profile_of(vehicle: VroomObject | dict[str, Any]) -> str:
    return str(vehicle.get("profile") or "car")


class Network:
    """Tells each place, and then the travel between them."""

    def __init__(
        self, top: VroomObject, tasks: Sequence[dict[str, Any]], vehicles: Sequence[dict[str, Any]]
    ) -> None:
        self.profiles = list(dict.fromkeys(map(profile_of, vehicles))) or ["car"]
        self.matrices = _matrices(top, self.profiles)
        self._size = min((len(given.durations) for given in self.matrices.values()), default=0)
        self.has_setup = any(task.get("setup") or task.get("setup_per_type") for task in tasks)
        stated = [(vehicle, key) for vehicle in vehicles for key in ("start", "end")]
        stated += [(task, "location") for task in tasks]
        self._by_row = _coordinates_by_row(top, stated) if self.matrices else {}
        self._is_located = all("location" in task for task in tasks) and all(
            "start" in one or ("end" in one and "start_index" not in one) for one in vehicles
        )
        self._lacks_a_point = any(_row_lacks(*each, self._by_row) for each in stated)
        self._is_located &= not (self._lacks_a_point and top.reading.strict)
        self.has_distances = all(given.distances is not None for given in self.matrices.values())
        self.metres = 1000 if self._is_located or not self.matrices else 1
        """In the problem's unit of distance."""

    def place(self, fields: VroomObject, key: str) -> Place | None:
        index, place = f"{key}_index", fields.coordinates(key)
        if place is None and fields.get(index) is None:
            return None
        if not self.matrices:
            if place is None:
                raise InputError(f"{fields.name(index)} needs a matrix; give matrices, or {key}")
            check_on_earth(place.x, place.y, (f"{fields.name(key)}[0]", f"{fields.name(key)}[1]"))
            return place
        if (row := fields.whole(index, self._size - 1)) is None:
            cause = "is missing; with a matrix, every place needs its index"
            raise InputError(f"{fields.name(index)} {cause}")
        if place is None or self.has_setup:  # Setup goes by the row, so a row must be one place.
            place = self._by_row.get(row)
        return (place or Place())._replace(row=row)

    def laid_under(self, problem: Problem) -> Problem:
        """The problem with the travel of the matrices, once all of its places are told."""
        if not self.matrices:
            return problem
        travels = {name: self._travel(given) for name, given in self.matrices.items()}
        return replace(
            problem,
            travel=travels[self.profiles[0]],
            geometry=self._geometry(),
            profiles={name: travels[name] for name in self.profiles[1:]},
            leg_costs={
                name: MatrixTravel(given.costs, given.costs)
                for name, given in self.matrices.items()
                if given.costs is not None
            },
        )

    def _travel(self, given: Matrices) -> MatrixTravel:
        if given.distances is None:
            return MatrixTravel(given.durations, given.durations, DURATIONS_ONLY)
        return MatrixTravel(given.distances / self.metres, given.durations)

    def _geometry(self) -> Geometry:
        if self._lacks_a_point or not self._is_located:
            return Geometry.NONE
        return Geometry.EARTH if self.has_distances or self._are_degrees() else Geometry.PLANE

    def _are_degrees(self) -> bool:
        """Benchmarks in this format give x and y as their locations."""
        if any(abs(place.x) > 180 or abs(place.y) > 90 for place in self._by_row.values()):
            return False
        durations = self.matrices[self.profiles[0]].durations
        legs = [
            (great_circle(self._by_row[one], self._by_row[other]), float(durations[one, other]))
            for one, other in pairwise(row for row in self._by_row if 0 <= row < self._size)
        ]
        return 2 * sum(km > _FASTEST * seconds for km, seconds in legs) <= len(legs)


def _row_lacks(record: dict[str, Any], key: str, by_row: dict[int, Place]) -> bool:
    return isinstance(row := record.get(f"{key}_index"), int | float) and row not in by_row


def _coordinates_by_row(
    top: VroomObject, stated: Iterable[tuple[dict[str, Any], str]]
) -> dict[int, Place]:
    found: dict[int, Place] = {}
    for record, key in stated:
        fields = VroomObject(record, top.reading)
        try:
            if place := fields.coordinates(key):
                found.setdefault(int(fields.number(f"{key}_index", -1)), place)
        except InputError:  # It is reported with the object that it stands in.
            continue
    return found


def _matrices(top: VroomObject, profiles: Sequence[str]) -> dict[str, Matrices]:
    """Of the profiles that the vehicles have."""
    if top.get("matrices"):
        if top.get("matrix") is not None:
            top.remark("matrix is not used, because there are matrices")
        found = {name: _of_profile(top.part("matrices"), name) for name in profiles}
        lacking = [name for name, given in found.items() if given.distances is None]
        if 0 < len(lacking) < len(found):
            name = f"matrices.{clean_text(lacking[0][:40])}.distances"
            raise InputError(f"{name} is missing; give distances for every profile, or for none")
        return found
    if top.get("matrix") is None:
        return {}
    if len(profiles) > 1 or (top.reading.strict and profiles[0] != "car"):
        raise InputError("matrix is for the profile car alone; give matrices, one for each profile")
    return {profiles[0]: Matrices(_matrix(top, "matrix"))}


def _of_profile(matrices: VroomObject, profile: str) -> Matrices:
    given = matrices.part(profile)
    given.beside(_KINDS)
    if given.get("durations") is None:
        cause = f"is missing, and a vehicle has the profile {quote(profile)}"
        raise InputError(f"{given.name('durations')} {cause}")
    durations = _matrix(given, "durations")
    others = (_matrix(given, key, len(durations)) if given.get(key) else None for key in _KINDS[1:])
    return Matrices(durations, *others)


def _matrix(fields: VroomObject, key: str, size: int | None = None) -> Matrix:
    if (rows := fields.get(key)) == []:
        raise InputError(f"{fields.name(key)} is empty")
    matrix = square_matrix(rows, fields.name(key), size)
    if any(None in row for row in rows):
        fields.remark(f"a null in {fields.name(key)} closes that leg; VROOM would refuse it")
    if any(row[index] for index, row in enumerate(rows)):
        fields.remark(f"the diagonal of {fields.name(key)} is taken as 0; VROOM would count it")
    return matrix
