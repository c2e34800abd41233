"""Many tests begin with the same requests. These are played once, and later tests get a copy of the rows."""

from copy import deepcopy
from functools import cache, partial, wraps

import time_machine
from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connection
from django.utils import timezone

from agencies.prepared import prepared
from hub.backups import archive, restore


def played_once(opening):
    """For a function of the in-process API whose work depends on nothing but the rows that it finds."""
    recordings = []

    @wraps(opening)
    def play(api):
        before = rows_by_model()
        if recording := next((one for one in recordings if one.before == before), None):
            recording.put_back_rows()
        else:
            recordings.append(recording := Recording(opening, api, before))
        return recording.resume(api)

    return play


class Recording:
    def __init__(self, opening, api, before):
        self.before = before
        result = opening(api)
        self.changed = {model: rows for model, rows in rows_by_model().items() if rows != before[model]}
        self.api, self.ended_at = api, timezone.now()
        self.kept = deepcopy((result, api.tokens, api.seen, api.links, api.history), {id(api): api})

    def put_back_rows(self):
        for model, rows in self.changed.items():
            connection.cursor().execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
            restore._insert(model, columns_of(model), iter(rows), DEFAULT_DB_ALIAS)

    def resume(self, api):
        """Sets the clock to the opening's end, so that every test finds the incident at the same age."""
        result, api.tokens, api.seen, api.links, api.history = deepcopy(self.kept, {id(self.api): api})
        api.exits.enter_context(time_machine.travel(self.ended_at))
        api.traveller = None
        api.snapshots.clear()
        return result


def columns_of(model):
    return [field.attname for field in model._meta.concrete_fields]


def rows_by_model():
    return {model: read() for model, read in readers().items()}


@cache
def readers():
    return {
        model: prepared(partial(model._base_manager.order_by("pk").values_list, *columns_of(model)))
        for model in archive.tables_of(apps).values()
    }
