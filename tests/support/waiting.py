import os
import time

# Generous, because it is only ever used up by a test that is failing.
PATIENCE_S = int(os.environ.get("MUSTER_TEST_PATIENCE_S", "60"))


def eventually(check, what="the condition", patience_s=PATIENCE_S):
    """Polls until `check` gives something true, and returns that. What it looks up need not be there yet."""
    began = time.monotonic()
    while True:
        waited_s = time.monotonic() - began
        try:
            if result := check():
                return result
        except LookupError:
            if waited_s >= patience_s:
                raise
        assert waited_s < patience_s, f"Gave up waiting for {what}."
        time.sleep(min(0.05 + waited_s / 10, 0.5))  # Quick polls through a long wait would take a whole core.
