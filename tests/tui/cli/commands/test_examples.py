import instances


def test_the_copied_demo_can_be_solved(routedesk, tmp_path):
    assert routedesk("examples here").code == 0
    copied = {path.name for path in (tmp_path / "here" / "requests").iterdir()}
    assert copied == {path.name for path in instances.demo_requests().iterdir()} != set()
    ending = routedesk("solve here/demo/orders.csv --fleet here/demo/fleet.csv --generations 0")
    assert ending.code == 0


def test_an_edited_copy_is_kept(routedesk, tmp_path):
    routedesk("examples")
    edited = tmp_path / "routedesk-examples" / "demo" / "orders.csv"
    edited.write_text("mine")
    assert "is kept" in routedesk("examples").err
    assert edited.read_text() == "mine"


def test_a_file_is_no_folder(routedesk, square):
    assert routedesk("examples", square).code == 2
