from importlib import import_module

from django.apps import AppConfig


class HubConfig(AppConfig):
    name = "hub"

    def ready(self) -> None:
        import_module("hub.celery")
        import_module("hub.drills.playing")
        import_module("hub.reports.neris")
