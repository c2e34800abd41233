"""Runs schemathesis over the whole API, on an incident that has one of everything. Any 5xx fails it."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from benchmarks import crowd
from benchmarks.ground import open_database
from tests.support.world import NAMES_SOMETHING, World

# The guest goes first, because the commander revokes the pass.
ROLES = ["guest", "commander", "dispatcher", "receiving_hospital"]


def fuzz(world: Any, role: str, examples: int, phases: str) -> subprocess.CompletedProcess[str]:
    token = world.api.tokens.get(world.users[role], world.users[role])
    options = {
        "--header": f"Authorization: Bearer {token}",
        "--checks": "not_a_server_error",
        "--phases": phases,
        "--max-examples": examples,
        "--seed": 1,
        "--generation-database": "none",
        "--suppress-health-check": "all",
        "--request-timeout": 60,
        "--exclude-name": "DELETE /api/v1/session/",  # It would revoke the token.
    }
    words = [str(word) for option in options.items() for word in option]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "schemathesis.toml").write_text(f'[parameters]\n"path.id" = {world.scene.id}\n')
        Path(folder, "names.json").write_text(json.dumps(_real_names(world)))
        program = Path(sys.executable).with_name("schemathesis")
        return subprocess.run(
            [program, "run", f"{world.api.server.url}/api/v1/schema/", "--no-color", *words],
            cwd=folder,
            env={"no_proxy": "*", "SCHEMATHESIS_HOOKS": str(Path(__file__).with_name("fuzz_hooks.py"))},
            capture_output=True,
            text=True,
        )


def _real_names(world: Any) -> dict[str, dict[str, Any]]:
    from incidents.pipeline import ACTIONS

    naming = {*NAMES_SOMETHING, "tag", "tags"}
    return {
        name: {field: value for field, value in world.body(action).items() if field in naming}
        for name, action in ACTIONS.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=10)
    parser.add_argument("--roles", nargs="+", choices=ROLES, default=ROLES)
    arguments = parser.parse_args()
    open_database()  # For the list of actions.
    with crowd.staged("postgres", MUSTER_RATE_LIMIT="0") as stage:
        world = World(stage.api).furnish()
        for role in arguments.roles:
            result = fuzz(world, role, arguments.examples, "coverage,fuzzing")
            print(f"As {role}:\n{result.stdout}{result.stderr}", flush=True)
            if result.returncode:
                sys.exit(1)


if __name__ == "__main__":
    main()
