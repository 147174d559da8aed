"""What a benchmark file says about itself, beside its orders and vehicles."""

from typing import NamedTuple

from engine.model.travel import Place


class Benchmark(NamedTuple):
    family: str
    """Such as MDVRPTW. The same instance name can stand in several families."""
    depots: tuple[tuple[str, Place], ...] = ()
    """Each with the number that marks a reload there in a solution file."""
    fewest_vehicles: bool = False
    """The family ranks plans by their vehicles first."""
