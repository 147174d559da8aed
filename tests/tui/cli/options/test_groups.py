import pytest


@pytest.mark.parametrize(
    "command",
    [
        "solve absent.csv --fleet",
        "check absent.csv plan.json --matrix",
        "transport absent.csv --fixed",
        "simulate absent.csv --settings",
        "bench absent.csv --out",
        "run absent.csv --headless --inbox",
    ],
)
def test_a_repeated_file_flag_is_reported(routedesk, command):
    flag = command.split()[-1]
    assert "a, b are given for one flag; only b is used" in routedesk(command, "a", flag, "b").err
    assert "one flag" not in routedesk(command, "a").err


def test_the_last_file_is_used(routedesk, tmp_path):
    (tmp_path / "t.txt").write_text("1 1\n2\n2\n3\n")
    (tmp_path / "low.txt").write_text("1 1\n10\n")
    (tmp_path / "high.txt").write_text("1 1\n50\n")
    ending = routedesk("transport t.txt --method exact --fixed low.txt --fixed high.txt --json")
    assert (ending.code, ending.json["cost"]) == (0, 56)
