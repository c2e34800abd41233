import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("agencies", "0006_hospital_timezone"),
        ("patients", "0010_photos"),
    ]

    operations = [
        migrations.AddField(
            model_name="capacity",
            name="disaster_plan_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="capacity",
            name="disaster_plan_by",
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name="capacity",
            name="log_link",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name="capacity",
            name="log_seq",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.CreateModel(
            name="Diversion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("service", models.CharField(max_length=12)),
                ("reason", models.TextField(blank=True)),
                ("by", models.CharField(blank=True, max_length=200)),
                ("reported_at", models.DateTimeField()),
                ("until", models.DateTimeField()),
                (
                    "capacity",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="diversions",
                        to="patients.capacity",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        models.F("capacity"), models.F("service"), name="one_diversion_per_service"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "service__in",
                                ["ed", "trauma", "stemi", "stroke", "burn", "pediatric", "obstetric"],
                            )
                        ),
                        name="patients_diversion_service_is_known",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="StatusEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seq", models.PositiveIntegerField()),
                (
                    "topic",
                    models.CharField(
                        choices=[
                            ("capacity", "Capacity"),
                            ("diversion", "Diversion"),
                            ("disaster_plan", "Disaster Plan"),
                            ("setting", "Setting"),
                        ],
                        max_length=15,
                    ),
                ),
                ("part", models.CharField(blank=True, max_length=30)),
                ("at", models.DateTimeField()),
                ("recorded_at", models.DateTimeField()),
                ("actor", models.CharField(blank=True, max_length=150)),
                ("actor_name", models.CharField(blank=True, max_length=200)),
                ("recorded_by_name", models.CharField(blank=True, max_length=150)),
                ("text", models.TextField()),
                ("details", models.JSONField(default=dict)),
                ("applied", models.BooleanField(default=True)),
                ("link", models.CharField(max_length=64)),
                (
                    "hospital",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="agencies.hospital"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "status entries",
                "ordering": ["seq"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("hospital"), models.F("seq"), name="one_status_entry_per_seq"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("topic__in", ["capacity", "diversion", "disaster_plan", "setting"])
                        ),
                        name="patients_statusentry_topic_is_known",
                    ),
                ],
            },
        ),
    ]
