"""PARs, evacuations and maydays come to name units by id, and each unit's facts get their dates."""

from django.db import migrations


def fill(apps, schema_editor):
    def rows(model):
        return apps.get_model(model).objects.using(schema_editor.connection.alias)

    for incident in rows("incidents.Incident").iterator():
        stays = list(rows("accountability.Stay").filter(incident=incident, latest=True).order_by("pk"))
        events = rows("incidents.Event").filter(incident=incident).order_by("seq")
        stay_of = {f"{stay.unit.agency.code}/{stay.unit.callsign}": stay for stay in stays}

        def find(key, stays=stays, events=events, stay_of=stay_of):
            """A unit that was renamed since is known by the label that the log gave it."""
            if key not in stay_of:
                logged = [
                    c["data"] for e in events for c in e.changes if (c["kind"], c["id"]) == ("unit", key)
                ]
                labels = {data["label"] for data in logged if data}
                stay_of[key] = next((stay for stay in stays if stay.label in labels), None)
            return stay_of[key]

        for par in rows("accountability.Par").filter(incident=incident):
            fill_par(rows, par, find)
        for evacuation in rows("accountability.Evacuation").filter(incident=incident):
            for stay in filter(None, map(find, evacuation.outstanding)):
                evacuation.waiting.add(stay.unit_id)
        for mayday in rows("accountability.Mayday").filter(incident=incident):
            fill_mayday(rows, mayday, events)
        if not incident.closed_at:
            date_facts(rows, incident, stays, events, find)


def fill_par(rows, par, find):
    lines = {}
    for state in ("outstanding", "answered", "excused"):
        for key in getattr(par, state):
            if (stay := find(key)) and stay.unit_id not in lines:
                riders = rows("accountability.Rider").filter(stay=stay)
                present = stay.status in ("on_scene", "releasing") and not stay.away
                behind = 0 if present else riders.filter(stayed_behind=True).count()
                size = behind or riders.count() + (stay.unnamed or 0)
                # The roster of a PAR that is over was not kept, unless its last count has to be read from it.
                known = not par.closed_at or key in par.miscounts
                lines[stay.unit_id] = {
                    "state": state,
                    "roster": size if size and known else None,
                    "missing": size - par.miscounts[key] if key in par.miscounts else None,
                }
    for unit_id, line in lines.items():
        rows("accountability.ParCrew").create(par=par, unit_id=unit_id, **line)
    par.position = rows("incidents.Position").filter(incident=par.incident_id, title=par.scope).first()
    par.save()


def fill_mayday(rows, mayday, events):
    mayday.unit_id = mayday.stay.unit_id if mayday.stay else None
    for event in events.filter(type="mayday.acknowledge"):
        if any((c["kind"], c["id"]) == ("mayday", str(mayday.pk)) for c in event.changes):
            by_dispatch = rows("agencies.Person").filter(username=event.actor, role="dispatcher").exists()
            mayday.acknowledged_by, mayday.command_has_it = event.actor_name, not by_dispatch
    mayday.save()


def date_facts(rows, incident, stays, events, find):
    facts = {}
    for stay in stays:
        left_at = stay.moved_at if stay.away else stay.released_at if stay.arrived_at else None
        for name, at in (("air", stay.air_since), ("task", stay.task_since), ("departure", left_at)):
            facts[f"unit/{stay.unit_id}", name] = at
    for event in events.filter(type="unit.air"):
        for change in event.changes:
            if change["kind"] == "unit" and (stay := find(change["id"])):
                key = (f"unit/{stay.unit_id}", "air")
                facts[key] = max(facts[key] or event.at, event.at)
    for event in events.filter(type="evacuation.order"):
        facts["incident", "evacuation order"] = event.recorded_at
    for (subject, name), at in facts.items():
        if at:
            rows("incidents.Fact").create(
                incident=incident, subject=f"{incident.pk}/{subject}", name=name, at=at
            )


class Migration(migrations.Migration):
    dependencies = [("accountability", "0004_par_rosters")]

    operations = [migrations.RunPython(fill)]
