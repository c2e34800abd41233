import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hub.settings")

app = Celery("muster", include=["incidents.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
