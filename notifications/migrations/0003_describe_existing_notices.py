"""A notice that was waiting during the upgrade must not claim a contact, or go out with a stale ETA."""

import re

from django.db import migrations
from django.db.models import Q


def describe(apps, schema_editor):
    using = schema_editor.connection.alias
    notices = apps.get_model("notifications", "Notice").objects.using(using)
    contacts = apps.get_model("agencies", "Contact").objects.using(using)
    hospitals = contacts.exclude(hospital=None).values("hospital")
    agencies = contacts.exclude(agency=None).values("agency")
    has_contact = notices.filter(Q(hospital__in=hospitals) | Q(agency__in=agencies), quiet=False)
    notices.update(reachable=False)
    has_contact.update(reachable=True)
    inbound = list(notices.filter(kind="patient", superseded=False))
    for notice in inbound:
        notice.lasting_text = re.sub(r", ETA \d+ min\.$", ".", notice.text.removeprefix("DRILL: "))
    notices.bulk_update(inbound, ["lasting_text"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [("notifications", "0002_reach_and_age")]

    operations = [migrations.RunPython(describe, migrations.RunPython.noop)]
