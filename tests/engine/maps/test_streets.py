import numpy as np
import pytest

from engine.maps import streets
from engine.maps.streets import Box, open_streets

WORLD = Box(-180, -90, 180, 90)


@pytest.fixture
def town(tmp_path, map_cache):
    """Node 9 is not in the extract, as at the edge of one that was cut."""
    nodes = [(11, 48), (11.5, 48), (11.5, 48.5), (11, 48.5), (-179.75, 0), (-179.5, 0)]
    ways = [("primary", "12"), ("residential", "23941"), ("footway", "13"), ("tertiary", "56")]
    text = [f'<node id="{n}" lon="{x}" lat="{y}"/>' for n, (x, y) in enumerate(nodes, 1)]
    for number, (highway, refs) in enumerate(ways, 1):
        text += [f'<way id="{number}">', *(f'<nd ref="{ref}"/>' for ref in refs)]
        text.append(f'<tag k="highway" v="{highway}"/></way>')
    path = tmp_path / "town.osm"
    path.write_text(f'<osm version="0.6">{"".join(text)}</osm>')
    return path


def test_streets_come_by_rank_with_no_line_across_a_gap(town):
    assert [rank.tolist() for rank in open_streets(town).within(WORLD)] == [
        [[11, 48, 11.5, 48]],
        [],
        [[-179.75, 0, -179.5, 0]],
        [[11.5, 48, 11.5, 48.5], [11, 48.5, 11, 48]],
    ]


@pytest.mark.parametrize(
    ("box", "seen"),
    [
        (Box(11.1, 47.9, 11.2, 48.1), [11.1, 48, 11.2, 48]),
        (Box(179, -1, 180.4, 1), [180.25, 0, 180.4, 0]),
    ],
)
def test_streets_are_cut_to_the_view(town, box, seen):
    assert np.vstack(list(open_streets(town).within(box))).ravel() == pytest.approx(seen)


def test_a_map_with_too_many_streets_keeps_the_main_ones(town, monkeypatch):
    monkeypatch.setattr(streets, "MOST_SEGMENTS", 2)
    town.write_text(town.read_text() + "\n")  # The cache must not know it.
    assert [len(rank) for rank in open_streets(town).within(WORLD)] == [1, 0, 1, 0]
