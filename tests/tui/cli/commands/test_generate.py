import pytest

import engine
from engine.formats.transport.read import read_transport


def test_both_routing_formats_hold_the_same_problem(routedesk, tmp_path):
    assert routedesk("generate --orders 12 --layout clustered --out a.txt --out a.vrp").code == 0
    solomon, vrplib = engine.read(tmp_path / "a.txt"), engine.read(tmp_path / "a.vrp")
    assert len(solomon.orders) == 12
    assert (solomon.orders, solomon.vehicles) == (vrplib.orders, vrplib.vehicles)


def test_the_seed_decides(routedesk):
    first, again, other = (routedesk("generate --orders 5 --seed", seed).out for seed in (1, 1, 2))
    assert first == again != other


def test_a_table_with_charges(routedesk, tmp_path):
    routedesk("generate table --sources 3 --destinations 4 --charges --out t.csv --out t.txt")
    table = read_transport(tmp_path / "t.csv", tmp_path / "t.charges.csv")
    assert table.costs.shape == table.charges.shape == (3, 4)
    plain = read_transport(tmp_path / "t.txt", tmp_path / "t.charges.txt")
    assert (plain.costs == table.costs).all() and (plain.charges == table.charges).all()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--sources 3", "belongs to `routedesk generate table`"),
        ("table --orders 3 --out t.csv", "belongs to `routedesk generate routing`"),
        ("table", "--out"),
        ("--orders 0", "from 1 to"),
        ("--orders 99999999", "from 1 to"),
        ("--out a.txt --out a.csv", ".txt or .vrp"),
        ("table --out t.csv --out t.pdf", "must end in"),
    ],
)
def test_refusals(routedesk, tmp_path, flags, message):
    ending = routedesk("generate", flags)
    assert ending.code == 2
    assert message in ending.err
    assert not list(tmp_path.iterdir())


def test_a_table_and_charges_never_share_a_name(routedesk, tmp_path):
    ending = routedesk("generate table --charges --out g.charges.csv --out g.csv")
    assert (ending.code, list(tmp_path.glob("g.*"))) == (2, [])
    assert "where the charges of g.csv go" in ending.err
