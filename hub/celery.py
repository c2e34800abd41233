import os
from typing import Any

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hub.settings")

app = Celery("muster", include=["incidents.tasks", "cad.mailbox.alarms", "hub.housekeeping"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@signals.setup_logging.connect
def keep_our_logging(**_: Any) -> None:
    """With any receiver here, Celery adds no handler of its own, which would print tasks' errors whole."""
