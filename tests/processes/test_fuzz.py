import re

from benchmarks.fuzz import fuzz
from incidents.pipeline import ACTIONS
from tests.support.world import World


def test_schemathesis_gets_no_server_error(serve):
    result = fuzz(World(serve(MUSTER_RATE_LIMIT="0")).furnish(), "commander", 2, "fuzzing")
    assert result.returncode == 0, result.stdout + result.stderr
    assert int(re.search(r"Tested: (\d+)", result.stdout)[1]) > len(ACTIONS)
