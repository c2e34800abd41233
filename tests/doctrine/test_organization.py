import pytest


def test_a_holder_has_the_positions_authority_until_relieved(scene):
    scene.led("engine2", "rescue1", "battalion1")
    division, other = scene.position("Division 1", "engine2"), scene.position("Division 2")
    scene.act("engine1", "unit.assign", unit="AFD/R1", task="Search", position=division)
    scene.act("engine2", "unit.assign", unit="AFD/R1", task="Overhaul")
    scene.act("engine2", "par.start", position=division)
    scene.position("Search Group", boss="engine2", parent=division)
    assert (
        scene.refused("engine2", "unit.assign", unit="AFD/B1", task="Search", position=division)
        == "403 not_commander"
    )
    assert (
        scene.refused("engine2", "unit.assign", unit="AFD/R1", task="Search", position=other)
        == "403 not_commander"
    )
    scene.act("engine1", "position.relieve", id=division)
    assert scene.refused("engine2", "unit.assign", unit="AFD/R1", task="Search") == "403 not_commander"


@pytest.mark.parametrize(
    ("template", "title"),
    [
        ("structure_fire", "Division 1"),
        ("high_rise", "Lobby Control"),
        ("mass_casualty", "Triage Group"),
        ("rescue", "Rescue Division"),
        ("hazmat", "Decon Group"),
    ],
)
def test_a_template_can_be_applied_twice(scene, template, title):
    scene.led().act("engine1", "organization.template", template=template)
    chart = scene.all("position")
    scene.act("engine1", "organization.template", template=template)
    assert title in [position["title"] for position in chart]
    assert scene.all("position") == chart


def test_closing_a_position_hands_its_reports_to_its_supervisor(scene):
    scene.led("engine2")
    section = scene.position("Operations", kind="section")
    branch = scene.position("Fire Branch", parent=section)
    scene.position("Division 1", parent=branch)
    scene.act("engine1", "unit.assign", unit="AFD/E2", task="Attack", position=branch)
    scene.act("engine1", "position.remove", id=branch)
    assert scene.one("position", title="Division 1")["parent"] == scene.unit("engine2")["position"] == section


def test_two_positions_never_share_a_name(scene):
    scene.led().position("Roof")
    other = scene.position("Division 2")
    assert scene.refused("engine1", "position.rename", id=other, title="ROOF") == "409 title_taken"
    scene.act("engine1", "position.rename", id=other, title="Side C")
    assert scene.state()["position"][other]["title"] == "Side C"


def test_the_worksheet_is_ticked_by_the_log_where_it_can_be_and_otherwise_by_hand(scene):
    def done():
        return [line["title"] for line in scene.state()["worksheet"]["incident"]["lines"] if line["done_at"]]

    assert done() == []
    scene.led("engine2").act("engine1", "unit.assign", unit="AFD/E2", task="Search")
    scene.act("engine1", "worksheet.tick", function="incident", title="Life safety")
    assert done() == ["Life safety", "Establish command", "Size up", "Assign units"]
    assert (
        scene.refused("engine1", "worksheet.tick", function="incident", title="Size up", done=False)
        == "409 ticked_by_log"
    )
    scene.act("engine1", "worksheet.tick", function="incident", title="Life safety", done=False)
    assert "Life safety" not in done()


def test_a_marker_is_placed_moved_and_removed_by_command(scene):
    scene.led("engine2").act("engine1", "marker.place", kind="staging", label="School car park")
    marker = scene.one("marker")["id"]
    assert scene.refused("engine2", "marker.move", id=marker, lat=37.7, lon=-121) == "403 not_commander"
    scene.act("engine1", "marker.move", id=marker, lat=37.7, lon=-121)
    assert scene.one("marker", "engine2")["lat"] == 37.7
    scene.act("engine1", "marker.remove", id=marker)
    assert scene.all("marker") == []


def test_a_fire_departments_ambulances_count_towards_the_span_of_ems_command(scene):
    scene.led(ems=True)
    for number in range(8):
        scene.act("engine1", "unit.add", callsign=f"M{number}0", kind="ambulance")
    prompts = [prompt for section in scene.all("due") for prompt in section["prompts"]]
    assert [prompt["function"] for prompt in prompts if prompt["code"] == "span_of_control"] == ["ems"]
