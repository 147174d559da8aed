import pytest

from engine.formats.read_options import ReadOptions
from engine.formats.settings_file import read_settings, save_columns
from engine.formats.survey.assign import assign
from engine.formats.survey.read import survey_orders


@pytest.fixture
def assigned(tmp_path):
    orders, fleet = tmp_path / "o.csv", tmp_path / "f.csv"
    orders.write_text("id,lat,lon,Weight,Aaa,Bbb\nA,52.1,5.1,1,10:00,11:00\n")
    fleet.write_text("id,lat,lon,Weight,Ccc\nV,52.1,5.1,9,7\n")

    def run(mapping, table, title, field):
        survey = survey_orders(orders, ReadOptions(fleet=fleet, columns=mapping))
        header = survey.headers[table]
        return assign(survey, mapping, header, header.columns[header.titles.index(title)], field)

    return run


def test_a_field_keeps_other_files_headers_and_loses_this_ones(assigned):
    mapping = {"due": ["Elsewhere", "Bbb"], "notes": "Aaa"}
    assert assigned(mapping, 0, "Aaa", "due") == {"due": ["Elsewhere", "Aaa"]}


def test_a_fleet_entry_takes_over_the_shared_one(assigned):
    assert assigned({"capacity": "Old"}, 1, "Ccc", "capacity")["fleet.capacity"] == ["Old", "Ccc"]


def test_a_note_among_the_orders_leaves_the_fleets_column_read(assigned):
    assert assigned({}, 0, "Weight", "notes") == {"notes": ["Weight"], "fleet.capacity": ["Weight"]}


@pytest.mark.parametrize("fleet", ['fleet.id = "P"', '"fleet.id" = "P"', '[columns.fleet]\nid="P"'])
def test_saving_keeps_the_rest_of_the_file(tmp_path, fleet):
    path, odd = tmp_path / "s.toml", 'Срок "x"\\\n[day]'
    path.write_text(
        f'# mine\n[columns]\ndue = "By" # why\nname = "N"\n{fleet}\n[search]\nseed = 3\n'
    )
    after = {"due": [odd], "fleet.id": ["Q"], "fleet.notes": ["L"], "notes": ["N"]}
    save_columns(path, {"name": "N"}, after)
    assert read_settings(path).columns == after | {"due": ["By", odd], "fleet.id": ["P", "Q"]}
    assert all(text in path.read_text() for text in ("# mine", "# why", "seed = 3"))
