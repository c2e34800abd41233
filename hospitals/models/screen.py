from django.db import models

from agencies.models import Hospital


class HospitalScreen(models.Model):
    """When a screen was last open at a hospital."""

    hospital = models.OneToOneField(Hospital, models.CASCADE, primary_key=True, related_name="+")
    seen_at = models.DateTimeField()

    class Meta:
        db_table = "hub_watch"
