import pytest

from engine.formats.read_options import ReadOptions
from engine.formats.read_problem import read_problem
from engine.model.errors import InputError

FLEET = "id,lat,lon,capacity,shift_start,shift_end\nVan,48.1,11.6,100,07:00,18:00\n"


class Inputs:
    """Writes files, reads them as a user would, and keeps the warnings."""

    def __init__(self, folder):
        self.folder, self.warnings = folder, []

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, content, fleet=FLEET, name="orders.csv", **options):
        fleet = fleet and self.write("fleet.csv", fleet)
        options = ReadOptions(fleet=fleet, **options)
        return read_problem(self.write(name, content), options, self.warnings.append)

    def refusal(self, *arguments, **options):
        with pytest.raises(InputError) as caught:
            self.read(*arguments, **options)
        return str(caught.value)

    def order(self, fleet=FLEET, **cells):
        """The order of a table with one row."""
        cells = {"id": "1", "lat": "48.2", "lon": "11.5", "demand": "1", **cells}
        values = ",".join(f'"{value}"' for value in cells.values())
        return self.read(f"{','.join(cells)}\n{values}\n", fleet).orders[0]

    def warned(self, *words):
        return any(all(word in warning for word in words) for warning in self.warnings)


@pytest.fixture
def inputs(tmp_path):
    return Inputs(tmp_path)
