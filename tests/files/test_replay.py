import pytest

from agencies import lookups
from agencies.errors import BadInput
from cad import replay
from tests.support.county import ROOT, SHARED, needs_shared
from tests.support.scene import Scene


def played(api, file, order=None):
    script, opened = replay.read(file, lookups.agency("AFD"), order), []
    replay.play(script, None, opened.append)
    return Scene(api, opened[0]), script


def cad(tmp_path, *rows):
    (file := tmp_path / "cad.csv").write_text("\n".join(["Incident,Unit,Dispatched,On Scene,Cleared", *rows]))
    return file


@needs_shared
@pytest.mark.same_on_any_database
def test_a_real_three_alarm_fire_plays_with_its_true_times_and_no_commander(api):
    scene, _ = played(api, SHARED / "cad/sf_incident_160443238.csv")
    units, incident = scene.all("unit"), scene.one("incident")
    assert (len(units), sum(unit["arrived_at"] is not None for unit in units), scene.all("command")) == (
        36,
        30,
        [],
    )
    assert (incident["type"], incident["drill"], incident["opened_at"]) == (
        "structure_fire",
        True,
        "2016-02-14T04:13:09Z",
    )
    assert scene.unit("AFD/79")["arrived_at"] == "2016-02-14T04:44:43Z"  # 8:44 in the evening, Pacific time.
    assert scene.unit("AFD/B03")["arrived_at"] == "2016-02-14T11:06:40Z"  # After midnight.
    times = [event["at"] for event in scene.events()]
    assert (times == sorted(times), incident["closed_at"]) == (True, "2016-02-14T20:34:53Z")


@pytest.mark.parametrize(
    ("given", "position"), [("0,0", (None, None)), ("37.7,0", (None, None)), ("37.7,-121.5", (37.7, -121.5))]
)
def test_zeros_are_no_position(api, tmp_path, given, position):
    (file := tmp_path / "cad.csv").write_text(
        f"Incident,Unit,Dispatched,Lat,Lon\n1,E7,2025-06-02 01:50,{given}"
    )
    incident = played(api, file)[0].one("incident")
    assert (incident["lat"], incident["lon"]) == position


def test_odd_times_are_played_and_reported(api, tmp_path):
    file = cad(
        tmp_path,
        "1,E7,2025-11-02 01:50,2025-11-02 01:05,2025-11-02 03:00",
        "1,E8,2025-11-02 03:10,2025-11-02 03:00,",
    )
    scene, script = played(api, file)
    assert (
        scene.unit("AFD/E7")["arrived_at"] == "2025-11-02T09:05:00Z"
    )  # The second 1:05, after the clocks went back.
    assert scene.unit("AFD/E8")["arrived_at"] == scene.unit("AFD/E8")["dispatched_at"]
    assert [set(rows) for rows in script.notes.values()] == [{2}, {3}, {3}]


def test_a_date_that_could_be_read_two_ways_is_not_guessed(api, tmp_path):
    file = cad(tmp_path, "1,E7,01/02/2025 10:00,,01/02/2025 11:00")
    with pytest.raises(BadInput, match=r"Row 2, column Dispatched.*--dates"):
        played(api, file)
    assert played(api, file, "dmy")[0].one("incident")["opened_at"] == "2025-02-01T18:00:00Z"


@pytest.mark.parametrize("time", ["10:00", "2025-01-02", "soon"])
def test_half_a_time_is_refused(api, tmp_path, time):
    with pytest.raises(BadInput, match="Row 2, column Dispatched"):
        played(api, cad(tmp_path, f"1,E7,{time},,"))


@needs_shared
def test_an_afternoon_of_246_calls_is_read_with_its_odd_times_reported(api):
    script = replay.read(SHARED / "cad/sf_calls_2020-04-14_pm.csv", lookups.agency("AFD"))
    assert (len(script.openings), sum(move.action == "unit.dispatch" for move in script.moves)) == (246, 564)
    assert "No time for arrived, so that step was left out" in script.notes


def test_a_vendors_headings_and_nulls(api):
    scene, _ = played(api, ROOT / "tests/imports/messy/cad_vendor_headings.csv")
    assert (scene.one("incident")["type"], scene.one("incident")["opened_at"]) == (
        "vehicle_crash",
        "2026-01-16T07:52:10Z",
    )
    assert [scene.unit(f"AFD/{unit}")["arrived_at"] for unit in ("E8", "M4")] == [
        "2026-01-16T07:59:00Z",
        None,
    ]


def test_a_date_in_its_own_column_turns_at_midnight(api):
    incident = played(api, ROOT / "tests/imports/messy/cad_date_apart.csv")[0].one("incident")
    assert (incident["type"], incident["closed_at"]) == ("structure_fire", "2026-01-16T08:31:00Z")


@pytest.mark.parametrize("turned", [False, True])
def test_a_unit_that_is_sent_after_midnight_is_on_the_next_day(api, tmp_path, turned):
    rows = ["1,1/15/2026,E7,11:53 PM,2359,0:40", "1,1/15/2026,E8,00:10,00:09,00:31"]
    lines = ["Incident,Date,Unit,Dispatched,On Scene,Cleared", *(reversed(rows) if turned else rows)]
    (file := tmp_path / "cad.csv").write_text("\n".join(lines))
    scene, _ = played(api, file)
    arrivals = [scene.unit(f"AFD/{unit}")["arrived_at"] for unit in ("E7", "E8")]
    assert arrivals == ["2026-01-16T07:59:00Z", "2026-01-16T08:10:00Z"]
