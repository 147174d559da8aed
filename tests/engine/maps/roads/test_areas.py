from math import ceil, log2

import pytest

from engine.maps.roads.areas import area_sizes


@pytest.mark.parametrize("roads", [0, 5, 1_000, 40_000, 600_000, 50_000_000])
def test_the_levels_rise_and_fit_in_64_bits_even_if_areas_are_half_full(roads):
    sizes = area_sizes(roads)
    assert sizes == sorted(set(sizes)) and len(sizes) > 1
    assert sum(ceil(log2(2 * roads / size + 2)) for size in sizes) <= 64
