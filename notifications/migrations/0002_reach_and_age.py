from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("notifications", "0001_initial")]

    operations = [
        migrations.AddField("notice", "seq", models.PositiveIntegerField(default=0)),
        migrations.AddField("notice", "reachable", models.BooleanField(default=True)),
        migrations.AddField("notice", "moot", models.BooleanField(default=False)),
        migrations.AddField("notice", "lasting_text", models.TextField(blank=True)),
    ]
