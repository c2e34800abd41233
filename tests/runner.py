"""`./run test`: one run of pytest, or with `--all` one on each database. tests/suites.py picks the tests."""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager

from pytest import ExitCode  # noqa: PT013

from tests import lowest_versions
from tests.support import chromium, dovecot, packages, services

PYTEST = [sys.executable, "-m", "pytest"]


def main(arguments):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Each server would compile the project again.
    if "--lowest" in arguments:
        return lowest_versions.run_tests([word for word in arguments if word != "--lowest"])
    for_pytest = [word for word in arguments if word not in ("--all", "--postgres")]
    if "--all" in arguments:
        install_what_is_missing()
        return on_both_databases(for_pytest)
    if "--postgres" in arguments:
        with own_postgres() as env:
            return subprocess.call([*PYTEST, "--suite=postgres", *for_pytest], env=env)
    return os.execv(PYTEST[0], [*PYTEST, *for_pytest])


def install_what_is_missing():
    """Exits unless every test can run, so that none is skipped for want of a program."""
    if not chromium.find_or_install():
        sys.exit(f"`--all` needs a browser. {chromium.HOW_TO_GET}")
    for package, find in (
        ("caddy", lambda: shutil.which("caddy")),
        ("dovecot-imapd", dovecot.find),
        ("postgresql", services.find_initdb),
    ):
        if not find():
            packages.install(package)
        if not find():
            sys.exit(f"`--all` needs {package}. On Debian, run `sudo apt-get install {package}`.")


@contextmanager
def own_postgres():
    """Starts a PostgreSQL, and gives the environment that points the tests at it."""
    if not services.find_initdb():
        sys.exit("This needs PostgreSQL's server. On Debian, run `sudo apt-get install postgresql`.")
    with services.postgres(durable=False) as server:
        yield os.environ | {"MUSTER_TEST_DATABASE_URL": server.create("muster")}


def on_both_databases(arguments):
    """Runs the two side by side. More processes would be no faster, as these keep two cores busy."""
    with own_postgres() as env, tempfile.TemporaryFile("w+") as log:
        command = [*PYTEST, "--suite=again-on-postgres", "-n0", *arguments]
        with subprocess.Popen(command, env=env, stdout=log, stderr=log) as on_postgres:
            on_sqlite = subprocess.call([*PYTEST, "--suite=all", "-n3", *arguments])
            print("Waiting for the tests on PostgreSQL.", flush=True)
        log.seek(0)
        print(log.read(), end="")
    statuses = {"SQLite": on_sqlite, "PostgreSQL": on_postgres.returncode}
    # `-k` may match tests in only one of the two runs.
    ran = {name: status for name, status in statuses.items() if status != ExitCode.NO_TESTS_COLLECTED}
    for name, status in ran.items():
        print(f"The tests on {name} {'failed' if status else 'passed'}.")
    return int(any(ran.values())) if ran else ExitCode.NO_TESTS_COLLECTED


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
