import re

import openpyxl
import pytest

from engine.formats.transport.read import is_transport_table, read_transport
from engine.model.errors import InputError
from engine.model.transport.table import CLOSED

CLEAN = ",East,West,supply\nMill,1.5,-,1200\nDock,2,4,30\ndemand,1100,130,\n"
PLAIN = "2 2\n1200 30\n1100 130\n1.5 -\n2 4\n"
NUMBERS = [1200, 30], [1100, 130], [[1.5, CLOSED], [2, 4]]


@pytest.fixture
def save(tmp_path):
    def write(text, name="table.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def numbers(table):
    return table.supplies.tolist(), table.demands.tolist(), table.costs.tolist()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("-", ""),
        CLEAN.replace("-", "–"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , ").replace("\n", "\r\n\r\n"),
        CLEAN.replace(",", ";").replace("1.5", "1,5").replace("1200", "1.200"),
        CLEAN.replace("1200", '"1,200"'),
        CLEAN.replace("supply", "Supply (t)").replace("demand", "DEMAND"),
        CLEAN.replace("130,", "130"),
        CLEAN.replace("130,", "130,1230"),
        ",supply,East,West\nMill,1200,1.5,-\nDock,30,2,4\ndemand,,1100,130\n",
        CLEAN.replace("supply", "supply,Remarks").replace("1200", "1200,shut on 3 May"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Freight rates\n\nfrom / to" + CLEAN + "Rates of March\n",
        "".join(f",{line}\n" for line in CLEAN.splitlines()),
    ],
)
def test_the_textbook_layout_as_people_save_it(save, text):
    path = save(text)
    table = read_transport(path)
    assert is_transport_table(path)
    assert (table.sources, table.destinations) == (("Mill", "Dock"), ("East", "West"))
    assert numbers(table) == NUMBERS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_encodings(save, encoding):
    text = CLEAN.replace("Mill", "Мельница").replace("supply", "Запасы")
    table = read_transport(save(text, encoding=encoding))
    assert (table.sources[0], numbers(table)) == ("Мельница", NUMBERS)


@pytest.mark.parametrize(
    "text",
    [PLAIN, "# rates\n\n" + PLAIN.replace(" ", "\t"), "2 2\n1200 30 1100 130\n1.5 - 2 4 # all\n"],
)
def test_the_plain_layout(save, text):
    table = read_transport(save(text))
    assert (table.sources, table.destinations, numbers(table)) == (("1", "2"), ("1", "2"), NUMBERS)


def test_one_workbook_holds_costs_and_charges(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    charges, costs = book.create_sheet("Fixed charges"), book.create_sheet("Costs")
    for row in ([None, "West", "East"], ["Dock", 7, 8], ["Mill", None, 9]):
        charges.append(row)
    for row in ([None, "East", "West", "supply"], ["Mill", 1.5, None, 1200], ["Dock", 2, 4, 30]):
        costs.append(row)
    costs.append(["demand", 1100, 130])
    book.save(path := tmp_path / "table.xlsx")
    table = read_transport(path, fixed=path)
    assert (numbers(table), table.charges.tolist()) == (NUMBERS, [[9, 0], [8, 7]])


@pytest.mark.parametrize(
    "text",
    [
        ",East,West\nMill,9,-\nDock,8,7\n",
        ",West,East,supply\nDock,7,8,30\nMill,5,9,1200\ndemand,130,1100,\n",
        "2 2\n9 -\n8 7\n",
        "2 2\n1200 30\n1100 130\n9 0\n8 7\n",
    ],
)
def test_charges_pair_up_by_name_or_else_by_position(save, text):
    assert read_transport(save(CLEAN), save(text, "f.csv")).charges.tolist() == [[9, 0], [8, 7]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            CLEAN.replace(",4,", ",four,"),
            r'row 3, column 3 \(cell C3\), Dock to West: "four" is not',
        ),
        (CLEAN.replace(",4,", ",nan,"), r"cell C3.*not a number"),
        (CLEAN.replace(",4,", ",1e13,"), r"cell C3.*too large"),
        (CLEAN.replace("4,30", "4,-30"), r'cell D3\), supply of Dock: "-30" is negative'),
        (CLEAN.replace("1100", ""), r"cell B4\), demand of East: the demand is missing"),
        (CLEAN.replace("2,4,30", "2,30"), r'cell D3\): the row of "Dock" is too short'),
        (CLEAN.replace("2,4,30", "2,4,5,30"), r'cell E3\): "30" has no heading'),
        (
            CLEAN.replace("supply", "supply,Remarks").replace("2,4,30", "2,4,5,30"),
            r'cell E3\): "30" is to the right of the supplies',
        ),
        (CLEAN.replace("Dock", "Mill"), r'cell A3\): "Mill" is also in row 2'),
        (CLEAN.replace("Dock", "Total"), r'cell A3\): "Total" would count as a source'),
        (CLEAN.replace("1.5", "1").replace("1200", '"1,200"'), r"cell D2.*may mean 1200 or 1.200"),
        (CLEAN.replace(",supply", ",stuff"), "row 1: there is no supply column"),
        (CLEAN.replace("demand", "wish"), "row 4: no demand row"),
        (CLEAN + "Shed,1,1,5\n", "row 5: is below the demand row"),
        ("", "there is no table"),
        (
            PLAIN.replace("2 4", "2 x"),
            'row 5, column 2, source 2 to destination 2: "x" is not a number',
        ),
        (PLAIN.replace("1200", "-1"), 'row 2, column 1, supply of source 1: "-1" is negative'),
        (PLAIN.replace("1.5 -", "1.5"), "row 4, column 2: the row has 1 number"),
        (PLAIN.replace("2 4\n", ""), "ends before the row for source 2"),
        ("3000 2\n", "from 1 to 2,000 sources"),
    ],
)
def test_a_fault_is_named_by_its_cell(save, text, words):
    with pytest.raises(InputError, match=f"table.csv.*{words}") as refusal:
        read_transport(save(text))
    assert refusal.value.file == "table.csv"


def test_all_bad_cells_are_told_at_once(save):
    with pytest.raises(InputError, match=r"(?s)cell B2.*cell C3"):
        read_transport(save(CLEAN.replace("1.5", "x").replace(",4,", ",y,")))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",East,West\nMill,9,-\nDock,8,-\n", r"cell C3\): the open lane from Dock to West has no"),
        (",East,West\nMill,-9,-\nDock,8,7\n", r"cell B2.*negative"),
        (",East,North\nMill,9,1\nDock,8,7\n", 'has no destination "West"'),
        (",East,West\nMill,9,1\n", "has 1 source, and table.csv has 2"),
    ],
)
def test_bad_charges_are_refused(save, text, words):
    with pytest.raises(InputError, match=f"f.csv.*{words}"):
        read_transport(save(CLEAN), save(text, "f.csv"))


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y,demand\n1,0,0,5\n",
        "id,x,y,capacity\nvan,0,0,50\n",
        "demand,capacity,id\n5,50,van\n",
        "R101\n\nVEHICLE\nNUMBER CAPACITY\n25 200\n",
        "\0\1\2",
    ],
)
def test_other_files_are_not_taken_for_transport_tables(save, text):
    assert not is_transport_table(save(text))


CHARGES = ",East,West\nMill,9,-\nDock,8,7\n"


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(path := folder / "book.xlsx")
    return path


def test_the_only_other_sheet_holds_the_charges(tmp_path):
    path, warnings = workbook(tmp_path, Costs=CLEAN, Other=CHARGES), []
    assert read_transport(path, path, warnings.append).charges.tolist() == [[9, 0], [8, 7]]
    assert '"Other"' in warnings[0]


@pytest.mark.parametrize("text", [CLEAN, PLAIN])
def test_costs_are_not_taken_for_charges(save, text):
    with pytest.raises(InputError, match="holds only the costs"):
        read_transport(save(text), save(text))
    warnings = []
    read_transport(save(text), save(text, "copy.csv"), warnings.append)
    assert "every charge equals" in warnings[0]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({}, "holds only the costs"),
        ({"A": CHARGES, "B": CHARGES}, 'may be in "A" or "B"'),
        ({"Fixed": CHARGES.replace("9", "x")}, 'sheet "Fixed", row 2'),
        ({"Fixed": CHARGES.replace("7", "-")}, 'sheet "Fixed", row 3.*sheet "Costs"'),
        ({"Fixed": CHARGES.replace("West", "W")}, 'sheet "Fixed": has no.*sheet "Costs"'),
    ],
)
def test_faults_of_a_workbook_name_its_sheets(tmp_path, sheets, words):
    path = workbook(tmp_path, Costs=CLEAN, **sheets)
    with pytest.raises(InputError, match=words) as refusal:
        read_transport(path, path)
    assert refusal.value.file == "book.xlsx"


@pytest.mark.parametrize(
    ("text", "places"),
    [
        (",A,A,supply\nS,1,x,5\nS,1,2,-3\nU,1\ndemand,3,,\n", "13 23 31 34 43 53"),
        ("2 2\n5 5\n5 x\n1\n1 y\n", "32 42 52"),
    ],
)
def test_faults_of_all_kinds_come_together_in_order(save, text, places):
    with pytest.raises(InputError) as refusal:
        read_transport(save(text))
    found = re.findall(r"table.csv, row (\d), column (\d)", str(refusal.value))
    assert list(map("".join, found)) == places.split()


@pytest.mark.parametrize(
    ("supply", "supplies", "demand", "demands"),
    [
        ("Supply (t)", ("1200", "30"), "Demand [kg]", "1100000,130000"),
        ("Supply (tonnes)", ("1200", "30000 kg"), "Demand (t)", "1100,130 t"),
        ("supply", ("1200 t", "30t"), "demand", "1100 t,130000 kg"),
        ("supply", ("1200 t", "30"), "demand", "1100,130"),
        ("Supply (bags)", ("1200", "30"), "Demand (Bags)", "1100,130"),
    ],
)
def test_amounts_are_brought_into_one_unit(save, supply, supplies, demand, demands):
    text = f",E,W,{supply}\nM,1.5,-,{supplies[0]}\nD,2,4,{supplies[1]}\n{demand},{demands},\n"
    warnings = []
    assert numbers(read_transport(save(text), warn=warnings.append)) == NUMBERS
    assert any("costs are taken to be per t" in each for each in warnings) == ("kg" in text)


@pytest.mark.parametrize(
    ("demand", "words"),
    [
        ("demand (m3),1100", "in t and in m3"),
        ("demand,1100 pallets", "in t and in pallets"),
        ("demand (1000 t),1100", 'supply is in "t", and demand in "1000 t"'),
        ("demand,1100 kg", r'C4\): "130" may be in t or kg'),
    ],
)
def test_doubtful_units_are_refused(save, demand, words):
    with pytest.raises(InputError, match=words):
        read_transport(save(CLEAN.replace("supply", "supply (t)").replace("demand,1100", demand)))
