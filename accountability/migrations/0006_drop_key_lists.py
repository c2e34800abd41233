from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("accountability", "0005_fill_rosters")]

    operations = [
        migrations.RemoveField(
            model_name="evacuation",
            name="outstanding",
        ),
        migrations.RemoveField(
            model_name="par",
            name="answered",
        ),
        migrations.RemoveField(
            model_name="par",
            name="excused",
        ),
        migrations.RemoveField(
            model_name="par",
            name="miscounts",
        ),
        migrations.RemoveField(
            model_name="par",
            name="outstanding",
        ),
    ]
