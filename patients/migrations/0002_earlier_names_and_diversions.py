from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("patients", "0001_initial")]

    operations = [
        migrations.AddField("identity", "earlier_names", models.JSONField(default=list)),
        migrations.AddField("identity", "before", models.JSONField(default=dict)),
        migrations.AddField("capacity", "diversion_reason", models.TextField(blank=True)),
        migrations.AddField("capacity", "diversion_by", models.CharField(blank=True, max_length=200)),
        migrations.AddField("capacity", "diversion_until", models.DateTimeField(null=True)),
    ]
