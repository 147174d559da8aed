"""A search's rounds, as generators that yield after each generation.

They know the context and not the search. A search keeps its unfinished generator, so a reference
back would be a cycle, and each re-plan would leave its matrices to the garbage collector.
"""

from collections.abc import Iterator
from dataclasses import replace

from engine.genetic.budget import Budget
from engine.genetic.settings import Preset
from engine.routing.classic import ClassicOperators
from engine.routing.context import Context
from engine.routing.evolution import evolve
from engine.routing.fast import FastOperators
from engine.routing.horizon import Horizon

STEPS_TO_START_OVER = 300
"""With fewer steps an order than this, polishing earlier plans beats annealing afresh."""
LONGEST_ROUND = 180.0
GAINLESS_ROUNDS = 2


def one_round(context: Context, budget: Budget, *, polish: bool = False) -> Iterator[None]:
    horizon = Horizon(budget, context.clock, context.clock(), context.packed.has_rules)
    if budget.seconds is not None and not context.timer.budget.unlimited:
        horizon = replace(horizon, began=(context.seconds, context.generation))
    if context.settings.preset == Preset.CLASSIC:
        yield from evolve(context, ClassicOperators(context), horizon)
        # With seconds alone there is no generation limit to stop at, so it starts again.
        while budget.generations is None and horizon.spent < 1:
            yield from evolve(context, ClassicOperators(context), horizon)
        return
    steps = horizon.expected_steps(context.settings.threads) / context.instance.order_count
    polish |= context.warm and steps < STEPS_TO_START_OVER
    yield from evolve(context, FastOperators(context, polish_only=polish), horizon)


def growing_rounds(context: Context) -> Iterator[None]:
    seconds = min(max(context.instance.order_count / 100, 0.05), 2.0)
    if context.warm:
        yield from one_round(context, Budget(seconds), polish=True)
    gainless = 0
    while gainless < GAINLESS_ROUNDS:
        improvements = context.improvements
        yield from one_round(context, Budget(seconds))
        context.fill_gaps()
        # A short round on a large problem proves nothing.
        fair = seconds >= min(context.instance.order_count / 50, LONGEST_ROUND)
        gainless = gainless + fair if context.improvements == improvements else 0
        seconds = min(3 * seconds, LONGEST_ROUND)
