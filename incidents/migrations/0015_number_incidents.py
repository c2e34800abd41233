"""Numbers the incidents that are already stored, in the order that they were opened. No log changes."""

from collections import Counter
from zoneinfo import ZoneInfo

from django.db import migrations


def number_incidents(apps, schema_editor):
    def rows(app, model):
        return apps.get_model(app, model).objects.using(schema_editor.connection.alias)

    from_cad = dict(rows("cad", "CadCall").values_list("incident", "number"))
    taken, last = set(from_cad.values()), Counter()
    incidents = rows("incidents", "Incident").order_by("opened_at", "pk")
    for pk, opened_at, drill, zone in list(
        incidents.values_list("pk", "opened_at", "drill", "lead__timezone")
    ):
        number = from_cad.get(pk)
        series = f"{'D' if drill else ''}{opened_at.astimezone(ZoneInfo(zone)):%y}"
        while pk not in from_cad and (number is None or number in taken):
            last[series] += 1
            number = f"{series}-{last[series]:04}"
        rows("incidents", "Incident").filter(pk=pk).update(number=number)
    for series, serial in last.items():
        rows("incidents", "Serial").create(series=series, last=serial)


class Migration(migrations.Migration):
    dependencies = [
        ("incidents", "0014_numbers_and_merges"),
        ("cad", "0001_take_table_from_hub"),
    ]

    operations = [migrations.RunPython(number_incidents)]
