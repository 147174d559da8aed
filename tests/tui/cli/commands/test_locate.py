import csv
import datetime

import openpyxl
import pytest
import xlsxwriter

from engine import api
from engine.formats.locate.locate import locate_file

TABLE = """id,address,note
0017,"3 Mill Lane, Ashby",=1+1

B,5 Orchrad Road,007
C,3 Mill Lane,
D,7 Harbour View,
"""


def rows_of(path, delimiter=","):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter))


@pytest.fixture
def locate(routedesk, two_towns, tmp_path):
    def run(text=None, source="in.csv", out="out.csv"):
        if text is not None:
            (tmp_path / source).write_text(text, "utf-8")
        return routedesk("locate", source, "--map", two_towns, "--out", out)

    return run


def test_each_row_comes_back_with_its_grade(locate, tmp_path):
    ending = locate(TABLE)
    header, exact, empty, corrected, ambiguous, unknown = rows_of(tmp_path / "out.csv")
    assert header == ["id", "address", "note", "lat", "lon", "match", "found"]
    assert exact[:6] == ["0017", "3 Mill Lane, Ashby", "'=1+1", "48.001", "11.003", "exact"]
    assert (empty, corrected[2:6]) == ([], ["007", "48.002", "11.005", "corrected"])
    assert "Orchard Road" in corrected[6]
    assert (ambiguous[3:], unknown[3:]) == (["", "", "ambiguous", ""], ["", "", "none", ""])
    assert ending.code == 0
    assert "OpenStreetMap contributors" in ending.out
    assert "in.csv, row 5" in ending.err
    assert "Norton" in ending.err


def test_a_second_run_takes_up_what_was_mended(locate, tmp_path):
    locate(TABLE)
    locate(source="out.csv", out="same.csv")
    first = (tmp_path / "out.csv").read_text()
    assert (tmp_path / "same.csv").read_text() == first
    mended = first.replace("5 Orchrad", "6 Orchard").replace("48.001,", "48.0015,")
    mended = mended.replace("C,3 Mill Lane", "C,3 Mill Lane Norton")
    locate(mended.replace("View,,,", "View,,48.5,11.5"), out="again.csv")
    assert [row[3:6] for row in rows_of(tmp_path / "again.csv") if row][1:] == [
        ["48.0015", "11.003", "given"],
        ["48.002", "11.006", "exact"],
        ["48.03", "11.003", "exact"],
        ["48.5", "11.5", "given"],
    ]


def test_a_street_that_gets_its_number_is_looked_up_again(locate, tmp_path):
    locate("id,address\nA,Orchard Road\n")
    first = (tmp_path / "out.csv").read_text()
    assert ",street," in first
    locate(first.replace("A,Orchard", "A,2 Orchard"))
    assert rows_of(tmp_path / "out.csv")[1][2:5] == ["48.002", "11.002", "exact"]


def test_the_copy_is_planned_without_a_map_and_means_the_same(locate, tmp_path):
    locate("Nr;Straße;Gewicht;Latitude;Longitude\nA;Orchard Road 5;1.250;;\n")
    assert rows_of(tmp_path / "out.csv", ";")[0][3:] == ["Latitude", "Longitude", "match", "found"]
    flags = {"depot": (48, 11), "vehicles": 1, "capacity": 2000, "shift": "08:00-17:00"}
    [order] = api.read(tmp_path / "out.csv", **flags).orders
    assert (order.place[:2], order.demand) == ((11.005, 48.002), (1250,))


def test_a_workbook_keeps_its_formulas_formats_and_sheets(locate, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        orders, fleet = book.add_worksheet("Orders"), book.add_worksheet("Fleet")
        orders.write_row(1, 0, ["id", "address", "demand", "due", "from_address"])
        orders.write_row(2, 0, ["0017", "5 Orchard Road"])
        orders.write_formula(2, 2, "=2*3", None, 6)
        orders.write_datetime(2, 3, datetime.time(9, 30), book.add_format({"num_format": "hh:mm"}))
        orders.write(2, 4, "2 Orchard Road")
        orders.write_row(3, 0, ["off", "4 Orchard Road"], book.add_format({"font_strikeout": 1}))
        fleet.write_row(0, 0, ["id", "Depot address", "capacity", "shift"])
        fleet.write_row(1, 0, ["Van", "1 Orchard Road", 9, "08:00-17:00"])
    assert locate(source="in.xlsx", out="once.xlsx").code == 0
    assert locate(source="once.xlsx", out="out.xlsx").code == 0
    row = [cell.value for cell in openpyxl.load_workbook(tmp_path / "out.xlsx")["Orders"][3]]
    assert (len(row), row[2], row[5:8]) == (13, "=2*3", [48.002, 11.005, "exact"])
    with pytest.warns(UserWarning, match="struck through"):
        problem = api.read(tmp_path / "out.xlsx")
    [order], [van] = problem.orders, problem.vehicles
    assert (order.id, order.demand, order.due) == ("0017", (6,), 9.5 * 3600)
    assert (order.origin.place.x, van.start.x) == (11.002, 11.001)
    assert "struck through, and would be planned" in locate(source="in.xlsx").err


def test_text_stays_text_in_a_new_workbook(locate, tmp_path):
    locate(TABLE, out="out.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in (cells[0], *cells[2:4])] == [
        ("0017", "s"),
        ("=1+1", "s"),
        (48.001, "n"),
    ]


@pytest.mark.parametrize(
    ("table", "out", "cause"),
    [
        (TABLE, "./in.csv", "never overwritten"),
        (TABLE, "out.pdf", ".xlsx"),
        ("id,demand\n1,2\n", "out.csv", "no column address"),
        ("id,address,match\n1,5 Orchard Road,derby\n", "out.csv", "rename yours"),
        ("id,address\n1,3 Mill Lane, Ashby\n2,1 Ring\n", "out.csv", "row 2: has 3 cells"),
    ],
)
def test_a_refusal_writes_nothing(locate, tmp_path, table, out, cause):
    ending = locate(table, out=out)
    assert (ending.code, cause in ending.err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]
    assert (tmp_path / "in.csv").read_text() == table


def test_a_program_gets_each_match(two_towns, tmp_path):
    (tmp_path / "in.csv").write_text(TABLE)
    located = api.locate(tmp_path / "in.csv", map=two_towns)
    assert [one.match for one in located] == ["exact", "corrected", "ambiguous", "none"]
    assert (located[0].lat, located[0].lon, len(located[2].candidates)) == (48.001, 11.003, 2)


def test_a_part_of_an_address_that_is_not_looked_up_is_named(two_towns, tmp_path):
    path, told = tmp_path / "in.csv", []
    path.write_text("id,Address,Address 2\nA,5 Orchard Road,Norton\n")
    locate_file(path, two_towns, None, {}, told.append)
    assert any("Address 2" in text and "not looked up" in text for text in told)
