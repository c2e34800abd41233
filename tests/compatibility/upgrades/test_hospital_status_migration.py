"""What hospitals had reported on incidents becomes their status, and opens their own logs."""

from datetime import datetime, timedelta

from incidents import chain
from patients.models import StatusEntry
from tests.support.first_release import first_release_database, migrated_to


def test_a_stored_status_is_kept_with_its_author_and_its_time(db, tmp_path):
    with first_release_database(tmp_path):
        before = migrated_to(("patients", "0009_alerts"))
        counted = before("patients.Capacity").get(drill=None, reported_at__isnull=False)
        shown = before("patients.Receiver").get(hospital=counted.hospital_id, incident__drill=False)
        event = shown.incident.events.filter(type="hospital.capacity").last()
        event.type = "hospital.divert"
        event.save()
        counted.diversion_reason, counted.diversion_by, counted.disaster_plan = "No CT", "A nurse", True
        counted.diversion_until = event.at + timedelta(minutes=90)
        counted.save()
        until = counted.diversion_until.isoformat()
        shown.availability["diversion"] = {"reason": "No CT", "by": "A nurse", "until": until}
        shown.save()
        counted.pk, counted.drill = None, before("incidents.Incident").get(drill=True)
        counted.save()
        rows = migrated_to(("patients", "0013_drop_stored_diversion"))

        real, drill = rows("patients.Diversion").order_by("capacity")
        assert (real.service, real.reason, real.by, real.reported_at) == ("ed", "No CT", "A nurse", event.at)
        assert real.until == drill.until == datetime.fromisoformat(until)
        assert (real.capacity.disaster_plan, real.capacity.reported) == (True, counted.reported)
        log = list(rows("patients.StatusEntry"))
        assert [entry.topic for entry in log] == ["capacity", "diversion", "disaster_plan"]
        assert log[1].text.endswith("is on diversion for 90 min. No CT")
        assert chain.fault(log, real.capacity.log_seq, real.capacity.log_link, StatusEntry.HASHED) is None
        assert rows("incidents.Fact").get(incident=None, name="diversion").at == event.at
        [diversion] = rows("patients.Receiver").get(pk=shown.pk).availability["diversions"]
        assert diversion == {"service": "ed", "reason": "No CT", "by": "A nurse", "until": until}
