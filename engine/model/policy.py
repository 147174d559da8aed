"""The operator's choices about what makes a plan good, beside the rules of the orders and fleet."""

from dataclasses import dataclass

from engine.model.settings import Settings, setting

_A_DAY = 1440


@dataclass(frozen=True, kw_only=True)
class Policy(Settings):
    """Minutes and hours are plain units of time where the problem has no clock times."""

    hour_cost: float = setting(
        0.0, "The cost of a working hour, for vehicles that state none", high=1e9
    )
    balance: float = setting(
        0.0, "How strongly to even out the working time of the vehicles in use", high=1
    )
    margin: float = setting(
        0.0, "Minutes before a window closes by which to start, where that is possible", high=_A_DAY
    )
    late: float = setting(
        0.0, "Minutes by which an order may start late rather than stay unplanned", high=_A_DAY
    )
