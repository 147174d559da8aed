import pytest

from engine.formats.transport.read import read_transport
from engine.model.errors import InputError


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (",X,Y,supply\nA,1,2,5\nB,3,4,6\nTotal,4,6,11\ndemand,7,4,\n", "row 4: is a total"),
        (",X,Y,supply\nA,1,2,5\nB,3,4,6\ndemand,7,4,\nTotal,,,11\n", "row 5: is a total"),
        (",X,Y,Total,supply\nA,1,2,3,5\nB,3,4,7,6\ndemand,7,4,11,\n", '"Total" is a total'),
        (",X,Y,supply,Total\nA,1,2,5,3\nB,3,4,6,7\ndemand,7,4,,11\n", '"Total" is a total'),
        (",X,Y,supply\n,EUR/t,EUR/t,t\nA,1,2,5\nB,3,4,6\ndemand (kg),7000,4000,\n", "the units"),
    ],
)
def test_totals_and_a_row_of_units_are_left_out(inputs, text, told):
    table = read_transport(inputs.write("t.csv", text), warn=inputs.warnings.append)
    assert table.costs.tolist() == [[1, 2], [3, 4]]
    assert (table.supplies.tolist(), table.demands.tolist()) == ([5, 6], [7, 4])
    assert inputs.warned(told)


def test_a_source_called_total_that_holds_no_sums_is_not_dropped(inputs):
    text = ",X,Y,supply\nA,1,2,5\nB,3,4,6\nTotal,2,2,9\ndemand,7,4,\n"
    with pytest.raises(InputError, match="would count as a source"):
        read_transport(inputs.write("t.csv", text))
