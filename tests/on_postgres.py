"""`./run test --postgres`: the backend tests, on a PostgreSQL of their own."""

import os
import subprocess
import sys

from tests.support.services import INITDB, postgres

BACKEND = [
    "tests/processes/test_feed_and_races.py",
    *(f"tests/{folder}" for folder in ("api", "doctrine", "files", "notices", "security")),
]

if not INITDB:
    sys.exit("This needs PostgreSQL's server. On Debian: apt-get install postgresql")
with postgres(durable=False) as server:
    paths = [] if any(word.startswith("tests") for word in sys.argv[1:]) else BACKEND
    env = os.environ | {"MUSTER_TEST_DATABASE_URL": server.create("muster")}
    sys.exit(subprocess.call([sys.executable, "-m", "pytest", *paths, *sys.argv[1:]], env=env))
