"""`./run test --all`, with stand-ins for pytest and for everything that it installs."""

import os
import shutil
from contextlib import nullcontext

import pytest

from tests import runner
from tests.support import dovecot, services


@pytest.fixture(autouse=True)
def stand_ins(machine, monkeypatch):
    machine.add("pytest")
    monkeypatch.setattr(runner, "PYTEST", ["pytest"])
    monkeypatch.setattr(runner, "own_postgres", lambda: nullcontext(os.environ))
    monkeypatch.setattr(dovecot, "find", lambda: shutil.which("dovecot-imapd"))
    monkeypatch.setattr(services, "find_initdb", lambda: shutil.which("postgresql"))


def test_it_installs_what_is_missing_and_hands_its_arguments_to_both_runs(machine):
    machine.add_apt("chromium", "caddy", "dovecot-imapd", "postgresql")
    assert runner.main(["--all", "-x"]) == 0
    assert machine.calls("pytest") == ["-x", "-x"]


@pytest.mark.parametrize("missing", ["chromium", "caddy", "dovecot-imapd", "postgresql"])
def test_it_fails_before_any_test_where_a_program_cannot_be_had(machine, missing):
    machine.add_apt(*{"chromium", "caddy", "dovecot-imapd", "postgresql"} - {missing})
    with pytest.raises(SystemExit, match=f"apt-get install {missing}"):
        runner.main(["--all"])
    assert machine.calls("pytest") == []


@pytest.mark.parametrize(
    ("on_sqlite", "on_postgres", "status"), [(0, 0, 0), (1, 0, 1), (0, 1, 1), (0, 5, 0), (2, 5, 1), (5, 5, 5)]
)
def test_its_status_reflects_both_runs(machine, on_sqlite, on_postgres, status):
    machine.add("pytest", f'[ "$1" = --suite=again-on-postgres ] && exit {on_postgres}; exit {on_sqlite}')
    assert runner.on_both_databases([]) == status
