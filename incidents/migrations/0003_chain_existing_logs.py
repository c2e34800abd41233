from django.db import migrations

from incidents.chain import link


def chain_logs(apps, schema_editor):
    using = schema_editor.connection.alias
    events = apps.get_model("incidents", "Event").objects.using(using)
    for incident in apps.get_model("incidents", "Incident").objects.using(using):
        log = list(events.filter(incident=incident.pk).order_by("seq"))
        for event in log:
            event.link = incident.chain = link(incident.chain, event)
        events.bulk_update(log, ["link"], batch_size=200)
        incident.save(update_fields=["chain"])


class Migration(migrations.Migration):
    dependencies = [("incidents", "0002_hash_chain")]

    operations = [migrations.RunPython(chain_logs, migrations.RunPython.noop)]
