import json
from importlib.resources import files

import pytest

from tui.cli.main import run_command

QUARRIES = str(files("instances") / "transport" / "quarries.csv")


@pytest.fixture
def transport(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return run_command(["transport", *map(str, arguments)]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("method", ["exact", "ga"])
def test_both_methods_reach_the_optimum(transport, method):
    content = json.loads(transport(QUARRIES, "--method", method, "--generations", 50, "--json")[1])
    assert (content["cost"], content["method"], content["gap"]) == (854, method, 0)


def test_json(transport):
    code, out, err = transport(QUARRIES, "--json")
    content = json.loads(out)
    assert (code, err, content["cost"], content["method"]) == (0, "", 854, "exact")
    assert content["flows"][0] == {"from": "North pit", "to": "Ring road", "amount": 95}
    assert (content["unshipped"], content["unmet"]) == ({"North pit": 25}, {})


def test_a_genetic_run_reports_its_gap_and_times(transport):
    _, out, _ = transport(QUARRIES, "--method", "ga", "--preset", "classic", "--generations", 3)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert {"Optimum 854", "Generations 3, population 200", "Unshipped"} <= set(lines)
    for start in ("Gap", "Run time", "Time a generation"):
        assert any(line.startswith(start) for line in lines)


def test_charges_bring_the_search_and_a_lower_bound(transport, tmp_path):
    (tmp_path / "fixed.txt").write_text("3 4\n" + "100 100 100 100\n" * 3)
    arguments = QUARRIES, "--fixed", "fixed.txt", "--generations", 3
    content = json.loads(transport(*arguments, "--json")[1])
    assert (content["method"], content["cost"], content["charges"]) == ("ga", 1354, 500)
    assert 854 < content["lower_bound"] <= 1354
    assert "Lower bound" in transport(*arguments)[1]


def test_every_out_is_written(transport, tmp_path):
    assert transport(QUARRIES, "--out", "plan.csv", "--out", "plan.json")[0] == 0
    assert json.loads((tmp_path / "plan.json").read_text())["cost"] == 854
    assert "North pit,Ring road,95,3.2,0,304" in (tmp_path / "plan.csv").read_text()


def test_search_flags_are_not_silently_ignored(transport):
    assert "add --method ga" in transport(QUARRIES, "--preset", "classic")[2]


def test_names_stay_text(transport, tmp_path):
    (tmp_path / "t.csv").write_text(",[/,supply\n[bold]x\x1b[31m,1,1\ndemand,1,\n")
    _, out, _ = transport("t.csv")
    assert "[bold]x" in out and "[/" in out and "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.csv"], "no such file"),
        (["cut.csv"], "cut off destination B"),
        (
            [QUARRIES, "--out", "plan.pdf", "--out", "plan.csv"],
            "must end in one of .csv, .xlsx, .json",
        ),
        (["cut.csv", "--out", "cut.csv"], "never overwritten"),
        ([QUARRIES, "--crossover", 2], "crossover must be a number from 0 to 1"),
    ],
)
def test_bad_input_ends_with_a_message(transport, tmp_path, arguments, words):
    (tmp_path / "cut.csv").write_text(",A,B,supply\nS,1,-,2\ndemand,1,1,\n")
    code, out, err = transport(*arguments)
    assert (code, out) == (2, "") and words in err


def test_flags_that_the_exact_method_ignores_are_named(transport):
    err = transport(QUARRIES, "--generations", 2, "--mutation", 0, "--workers", 1)[2]
    assert "ignores --generations, --mutation;" in err
