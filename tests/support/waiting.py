import os
import time

# Generous, because it is only ever used up by a test that is failing.
PATIENCE_S = int(os.environ.get("MUSTER_TEST_PATIENCE_S", "60"))


def eventually(check, what="the condition", patience_s=PATIENCE_S):
    """Polls until `check` gives something true, and returns that."""
    deadline = time.monotonic() + patience_s
    while not (result := check()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.05)
    return result
