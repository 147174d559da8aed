import os

import pytest

from engine.experiments.map_bench import main


def test_every_step_is_measured(osrm_programs, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ROUTEDESK_CACHE", os.environ.get("ROUTEDESK_CACHE", ""))  # To restore it.
    main(["60:40", "--orders", "5", "--adds", "1"])
    rows = [line.strip("| ").split(" | ") for line in capsys.readouterr().out.splitlines()[2:]]
    assert [row[2].split()[1] for row in rows] == [
        *("the", "roads", "addresses", "streets"),
        *("addresses", "order", "order"),
    ]
    assert all(row[:2] == ["60", "40"] and float(row[4]) > 0 for row in rows)
    assert list(tmp_path.iterdir()) == []


def test_a_city_with_too_few_addresses_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["60:40"])
    assert "at least 1,011 addresses" in capsys.readouterr().err
