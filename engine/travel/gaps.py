"""Places that are not near a road. OSRM's legs run between the nearest points on roads."""

from collections.abc import Iterator, Mapping
from math import inf

import numpy as np

from engine.model.leg_matrices import Matrix
from engine.model.travel import EarthTravel, Legs, Place

NEAR_KM = 0.2
"""Up to here, the way from the road is a yard or a drive, and part of the service."""
OFF_MAP_KM = 2.0
_MOST_NAMED = 10


def bridge_gaps(
    block: Matrix, leaving: Matrix, arriving: Matrix, direct: Legs, estimate: EarthTravel
) -> None:
    """Adds the estimated way to and from the road, in place. `block` is 2 x leaving x arriving."""
    extra = (leaving[:, None] + arriving[None, :]) * estimate.detour
    block[0] += extra
    block[1] += extra * direct.duration_scale
    # Neighbours that are both far from the road do not go there and back.
    are_neighbours = np.outer(leaving > 0, arriving > 0) & (direct.distance < extra)
    block[:, are_neighbours] = np.nan
    block[:, leaving > OFF_MAP_KM, :] = block[:, :, arriving > OFF_MAP_KM] = np.nan


def gap_warnings(
    gaps: Mapping[Place, float], names: Mapping[Place, str], where: str
) -> Iterator[str]:
    """The farthest first."""
    places = sorted(gaps, key=lambda place: -gaps[place])
    for place in places[:_MOST_NAMED]:
        point, gap = f"{place.y:.10g}, {place.x:.10g}", gaps[place]
        name = f"{names[place]} at {point}" if place in names else point
        if gap == inf:
            yield f"{name} is too far from any road on {where}; travel there is estimated"
        elif gap > OFF_MAP_KM:
            yield (
                f"{name} is over {OFF_MAP_KM:g} km from any road on {where}; "
                "travel there is estimated"
            )
        else:
            yield (
                f"{name} is {gap * 1000:,.0f} m from the nearest usable road on {where}; "
                "that part of the way is estimated"
            )
    if rest := places[_MOST_NAMED:]:
        yield (
            f"more places are over {NEAR_KM * 1000:g} m from any road on {where}, "
            f"{len(rest):,} besides these; the plan lists the legs that are estimated"
        )
