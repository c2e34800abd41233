from django.db import migrations, models

import agencies.models


class Migration(migrations.Migration):
    dependencies = [
        ("agencies", "0005_hospital_services_and_teams"),
    ]

    operations = [
        migrations.AddField(
            model_name="hospital",
            name="timezone",
            field=models.CharField(
                blank=True,
                help_text="Leave it blank for the zone that most agencies are in.",
                max_length=60,
                validators=[agencies.models.validate_time_zone],
                verbose_name="time zone",
            ),
        ),
    ]
