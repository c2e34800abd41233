"""Incidents from before there were numbers are given one, and their logs stay as they were."""

from datetime import UTC, datetime

from tests.support.first_release import first_release_database, migrated_to


def test_stored_incidents_are_numbered_in_order_and_a_cads_keep_its_own(db, tmp_path):
    with first_release_database(tmp_path):
        before = migrated_to(("incidents", "0014_numbers_and_merges"), ("cad", "0001_take_table_from_hub"))
        before("cad.CadCall").update(number="25-0001")
        before("agencies.Agency").update(timezone="America/Los_Angeles")
        before("incidents.Incident").update(
            opened_at=datetime(2026, 1, 1, 7, tzinfo=UTC)
        )  # Still 2025 there.
        logs = list(before("incidents.Event").order_by("pk").values())
        heads = list(before("incidents.Incident").order_by("pk").values_list("seq", "chain", "touched_at"))
        rows = migrated_to(("incidents", "0015_number_incidents"))

        incidents = rows("incidents.Incident").order_by("pk")
        from_cad = before("cad.CadCall").get().incident_id
        assert incidents.get(pk=from_cad).number == "25-0001"
        real = list(incidents.filter(drill=False).exclude(pk=from_cad).values_list("number", flat=True))
        assert real
        assert real == [f"25-{serial:04}" for serial in range(2, len(real) + 2)]
        assert [drill.number for drill in incidents.filter(drill=True)] == ["D25-0001"]
        assert dict(rows("incidents.Serial").values_list("series", "last")) == {"25": len(real) + 1, "D25": 1}
        assert list(rows("incidents.Event").order_by("pk").values()) == logs
        assert list(incidents.values_list("seq", "chain", "touched_at")) == heads
