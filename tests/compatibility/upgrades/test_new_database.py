"""A new database skips the migrations, so it must come out just as one that went through them."""

import re
import sqlite3
import sys
from contextlib import closing

import pytest

from tests.support import migrated
from tests.support.county import ROOT
from tests.support.servers import muster

# An unnamed index is named for its table and columns as they were then, and is found again by its columns.
GENERATED_NAME = re.compile(r'INDEX "\w+_[0-9a-f]{8}(_uniq)?"')
ROWS = {
    "django_migrations": "app, name",
    "django_content_type": "app_label, model",
    "auth_permission": "codename, name",
}


def contents(folder):
    """Each table's parts and rows, and each index, in no order."""
    with closing(sqlite3.connect(folder / "muster.sqlite3")) as database:
        found = set()
        stored = "SELECT type, name, sql FROM sqlite_master WHERE sql NOT NULL AND name != 'sqlite_sequence'"
        for kind, name, sql in database.execute(stored).fetchall():
            if kind != "table":
                found.add(GENERATED_NAME.sub("INDEX", sql))
                continue
            parts = re.split(r', (?="\w+" [a-zA-Z]|CONSTRAINT )', sql.partition(" (")[2].removesuffix(")"))
            rows = database.execute(f'SELECT {ROWS.get(name, "*")} FROM "{name}"')
            found |= {(name, one) for one in (*parts, *rows)}
        return found


@pytest.mark.same_on_any_database
def test_a_new_database_has_the_tables_and_rows_that_the_migrations_give(tmp_path):
    replayed = muster(tmp_path / "replayed", "migrate", command=[sys.executable, ROOT / "manage.py"])
    assert replayed.returncode == 0, replayed.stderr
    assert "Applying incidents.0001_initial" in replayed.stdout
    assert contents(migrated.fill(tmp_path / "new")) == contents(tmp_path / "replayed")
