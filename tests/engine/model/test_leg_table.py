from random import Random

import numpy as np
import pytest

from engine.model.leg_table import leg_table
from engine.model.travel import EarthTravel, MatrixTravel, Place, PlaneTravel, Rounding
from engine.travel.measured import MeasuredTravel, NewLegs

POOL = [Place(row * 0.37 % 3, 50 + row * 0.61 % 2, row) for row in range(60)]


def entries(seed, *shape):
    """With some legs closed and some left to the estimate."""
    generator = np.random.default_rng(seed)
    return generator.random(shape) * generator.choice([1, np.inf, np.nan], shape, p=[0.8, 0.1, 0.1])


def unmeasured(estimate):
    return MeasuredTravel((), np.zeros((0, 0)), np.zeros((0, 0)), estimate, "roads")


def measure(travel, places, seed=0, behind=0):
    earlier, new = max(0, len(travel.places) - behind), len(places)
    outward, inward = entries(seed, 2, new, earlier + new), entries(seed + 1, 2, earlier, new)
    return travel.with_legs(NewLegs(tuple(places), outward, inward))


def figures(legs):
    return legs.distance.tolist(), legs.duration.tolist(), legs.duration_scale, legs.symmetric


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "travel",
    [
        *map(PlaneTravel, Rounding),
        EarthTravel(),
        MatrixTravel(*np.nan_to_num(entries(0, 2, 60, 60), posinf=np.inf)),
        unmeasured(EarthTravel()),
        measure(unmeasured(PlaneTravel()), POOL[:30]),
    ],
    ids=lambda travel: travel.label,
)
def test_an_extended_table_equals_a_fresh_one_and_changes_no_other(travel, seed):
    chance = Random(seed)
    table = leg_table(travel, chance.sample(POOL, 25))
    for step in range(30):
        travel, before = table.travel, figures(table.matrices)
        if isinstance(travel, MeasuredTravel) and chance.random() < 0.5:
            new = travel.unmeasured(chance.sample(POOL, 3))
            travel = measure(travel, new, step, behind=chance.randrange(2))
        places = chance.sample(table.places, 22) + chance.choices([*POOL, *[None] * 9], k=3)
        draft = leg_table(travel, places, table)
        assert figures(draft.matrices) == figures(leg_table(travel, places).matrices)
        assert figures(table.matrices) == before
        assert figures(leg_table(table.travel, table.places).matrices) == before
        table = chance.choice([draft, draft, table])


def test_another_travel_takes_over_no_leg():
    known = leg_table(EarthTravel(detour=1.0), POOL)
    table = leg_table(EarthTravel(detour=2.0), POOL, known)
    assert np.array_equal(table.matrices.distance, 2 * known.matrices.distance)


def test_a_new_place_costs_one_row_and_one_column(monkeypatch):
    travel = measure(unmeasured(EarthTravel()), POOL[:59])
    known, asked, between = leg_table(travel, POOL[:59]), [], MeasuredTravel.legs_between

    def counted(self, origins, goals):
        asked.append((len(origins), len(goals)))
        return between(self, origins, goals)

    monkeypatch.setattr(MeasuredTravel, "legs_between", counted)
    grown = measure(travel, POOL[59:])
    leg_table(grown, POOL, known)
    assert asked == [(1, 60), (60, 1)]
    assert np.shares_memory(grown.distance, travel.distance)


def test_two_drafts_of_one_travel_keep_their_own_legs():
    travel = measure(unmeasured(EarthTravel()), POOL[:5])
    first = measure(travel, POOL[5:6], seed=1)
    before = figures(first.legs(POOL))
    second = measure(travel, POOL[5:6], seed=2)
    assert figures(first.legs(POOL)) == before != figures(second.legs(POOL))
    extended = leg_table(second, POOL, leg_table(first, POOL))
    assert figures(extended.matrices) == figures(second.legs(POOL))


def test_measured_travel_grows_past_its_spare_rows():
    travel = measure(unmeasured(EarthTravel()), POOL[:5])
    grown = measure(travel, [Place(row / 100, 40) for row in range(200)])
    assert figures(grown.legs(POOL[:5])) == figures(travel.legs(POOL[:5]))
