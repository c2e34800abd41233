from importlib import import_module

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        # Importing a package's `actions` registers its actions, jobs and hooks.
        autodiscover_modules("actions")
        import_module("incidents.declarations").check_undoers()
