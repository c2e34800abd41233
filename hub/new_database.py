"""Gives an empty database today's tables at once. Replaying every migration takes ten times as long."""

from django.apps import apps
from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model


def create_tables() -> None:
    """Does nothing to a database that has any table, or where another project's apps may need theirs."""
    if settings.SETTINGS_MODULE != "hub.settings" or connection.introspection.table_names():
        return
    applied = MigrationRecorder.Migration
    models: list[type[Model]] = [applied, *apps.get_models()]
    with connection.schema_editor() as editor:  # It is one transaction, so a crash leaves the database empty.
        for model in models:
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        applied.objects.bulk_create(
            applied(app=app, name=name) for app, name in MigrationLoader(None).graph.nodes
        )
