import json
import os
import stat

import pytest

from engine.dispatch.drivers.links import DriverLinks
from engine.dispatch.handouts.sheets import export_day, sheet_text
from engine.dispatch.requests.types import Request
from engine.formats.exports.qr import qr_path, qr_squares
from engine.model.errors import InputError
from tui.cli.main import run_command

URL = "https://vans.example.com"


def test_a_link_names_one_vehicle_until_another_process_revokes_it(tmp_path):
    links = DriverLinks(tmp_path)
    one, other = links.token("A"), links.token("B")
    found = [links.vehicle_of(token) for token in (one, other, one[:-1], "", "é\udc80")]
    assert found == ["A", "B", None, None, None]
    DriverLinks(tmp_path).revoke("A")
    assert [links.vehicle_of(t) for t in (one, other, links.token("A"))] == [None, "B", "A"]
    if os.name == "posix":
        assert stat.S_IMODE((tmp_path / "links.json").stat().st_mode) == 0o600


def test_a_link_outlives_a_restart_but_not_its_day(running, options):
    day = running()
    assert not (options.folder / "links.json").exists()
    token = day.links.token("A")
    kept = (options.folder / "links.json").read_bytes()
    day.submit(
        Request({"action": "done", "id": "a", "vehicle": "A"}, "driver of A", key="1")
    ).result()
    day.stop(None)
    holders = [p.name for p in options.folder.iterdir() if token.encode() in p.read_bytes()]
    assert holders == ["links.json"]
    resumed = running()
    assert resumed.links.vehicle_of(token) == "A"
    resumed.stop(None)
    fresh = running(new=True)
    (options.folder / "links.json").write_bytes(kept)
    assert fresh.links.vehicle_of(token) is None
    assert fresh.links.token("A") != token
    with pytest.raises(InputError, match="another day"):
        resumed.links.revoke("A")


@pytest.mark.parametrize("text", ["", "{", "[]", '{"format":1,"base_url":"","tokens":{"A":""}}'])
def test_a_damaged_file_lets_nobody_in_and_says_what_to_do(tmp_path, text):
    links = DriverLinks(tmp_path)
    token = links.token("A")
    (tmp_path / "links.json").write_text(text)
    assert (links.vehicle_of(token), links.vehicle_of("")) == (None, None)
    with pytest.raises(InputError, match="is damaged; delete it"):
        links.token("A")


@pytest.mark.parametrize("url", ["", "example.com", "ftp://example.com", URL + "?a", URL + ":x"])
def test_an_address_that_cannot_start_a_link_is_refused(tmp_path, url):
    with pytest.raises(InputError, match="--public-url needs"):
        DriverLinks(tmp_path).base_url = url


def test_the_command_lists_and_revokes_while_the_day_runs(running, options, capsys):
    day, command = running(), ["links", str(options.folder)]
    assert run_command(command) == 2
    assert "has not been served" in capsys.readouterr().err
    assert run_command([*command, "--json", "--public-url", URL + "/"]) == 0
    token = day.links.token("A")
    assert json.loads(capsys.readouterr().out) == {"A": f"{URL}/d/{token}"}
    assert run_command([*command, "--revoke", "Z"]) == 2
    assert run_command([*command, "--revoke", "a"]) == 0
    assert capsys.readouterr().out == f"A  {day.links.link('A')}\n"
    assert day.links.vehicle_of(token) is None


def test_only_the_sheets_of_a_served_day_have_the_link(running, options, tmp_path):
    day = running()
    assert "live sheet" not in sheet_text(options.folder, "A")
    day.links.base_url = URL
    paths = [tmp_path / f"out.{kind}" for kind in ("html", "txt", "json", "csv")]
    export_day(options.folder, *paths)
    link = day.links.link("A")
    assert [link in path.read_text("utf-8") for path in paths] == [True, True, False, False]
    assert qr_path(link)[1] in paths[0].read_text("utf-8")


def test_the_path_of_a_code_covers_its_dark_squares():
    squares, drawn = qr_squares(URL), set()
    for stroke in qr_path(URL)[1].split("M")[1:]:
        x, y, length = map(int, stroke.replace(".5h", " ").split())
        drawn |= {(x + step, y) for step in range(length)}
    assert drawn == {(x, y) for y, row in enumerate(squares) for x, on in enumerate(row) if on}
