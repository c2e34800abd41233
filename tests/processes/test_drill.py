import asyncio
import json

from benchmarks import faults
from tests.support.region import needs_region
from tests.support.world import PATIENT_NAME


@needs_region
def test_the_short_fault_drill_passes_and_its_logs_hold_no_name_and_no_secret(tmp_path, exits):
    drill = faults.Drill(tmp_path, exits, faults.SHORT)

    async def rows():
        return {row["Fault"]: row async for row in drill.run()}

    withstood = asyncio.run(rows())
    assert list(withstood) == list(drill.faults(0))
    assert withstood["Kill a Daphne"]["Reconnected"] > 0
    assert drill.region.run("verify").returncode == 0

    logs = {name: process.log.read_text() for name, process in drill.region.processes.items()}
    secrets = [PATIENT_NAME, *drill.region.secrets.values(), *drill.link.tokens.values()]
    assert [name for name, text in logs.items() for secret in secrets if secret in text] == []
    lines = [json.loads(line) for name in logs.keys() - {"redis"} for line in logs[name].splitlines()]
    assert {"INFO", "ERROR"} <= {line["level"] for line in lines}
