"""A backup keeps an event whole, and work on it goes on after a restore."""

from hub.backups import backup
from tests.support.backups import restore_from
from tests.support.scene import Scene, codes

KEPT = ("event", "event_patients", "estimate", "patient", "raised_alert")


def test_a_restore_keeps_the_scenes_a_moved_patient_and_a_hospitals_own_alert(api, mall, school, tmp_path):
    count = {"red": 2, "yellow": 1, "green": 4}
    alert = Scene(api, api.call("mercy", "POST", "mci-alerts/", count).json()["id"])
    alert.act("dispatch", "scene.link", other=mall.id)

    def pictures():
        states = [api.get("dispatch", f"incidents/{scene.id}/")["state"] for scene in (mall, school, alert)]
        return [{kind: state[kind] for kind in KEPT} for state in states]

    mall.arrive("medic1")
    school.arrive("medic2")
    school.estimate("dispatch", red=1, yellow=2, green=3)
    mall.triage("12", "yellow", name="A Name")
    mall.act("medic1", "patient.change_scene", tag="12", other=school.id)
    alert.act("mercy", "patient.receive", untagged=True, category="red", walk_in=True)
    api.work()
    before = pictures()
    backup.write(path := tmp_path / "backup.zip", None)

    alert.act("mercy", "mci.call_off")
    mall.act("medic1", "patient.bring_back", tag="12", other=school.id)
    school.act("dispatch", "scene.unlink")
    assert pictures() != before
    restore_from(path)
    for remembered in (api.snapshots, api.seen, api.links):  # The logs have gone back in time.
        remembered.clear()

    assert pictures() == before
    assert mall.one("event")["total"] == {"red": 3, "yellow": 3, "green": 7}
    assert alert.one("raised_alert", "mercy")["count"] == count
    assert school.one("patient", "medic2")["name"] == "A Name"
    assert mall.refused("medic1", "patient.change_scene", tag="12", other=school.id) == "409 already_moved"
    assert codes(mall.act("medic1", "patient.bring_back", tag="12", other=school.id)) == []
    api.snapshots.clear()
    assert (mall.one("patient", tag="12")["category"], school.all("patient")) == ("yellow", [])
