from importlib import import_module

from django.apps import AppConfig
from django.contrib.admin import apps as admin


class HubConfig(AppConfig):
    name = "hub"
    default = True

    def ready(self) -> None:
        import_module("hub.celery")


class AdminConfig(admin.AdminConfig):
    default = False
    default_site = "hub.security.admin_site.TwoStepAdminSite"
