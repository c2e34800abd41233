"""On a server's PYTHONPATH, this puts each process's clock back an hour once a file appears."""

import os
import threading
import time
from pathlib import Path

import time_machine


def wait_and_step():
    while not Path(os.environ["STEP_CLOCK_WHEN"]).exists():
        time.sleep(0.05)
    time_machine.travel(time.time() - 3600).start()
    time.time()  # The new clock starts to tick at its first reading.


threading.Thread(target=wait_and_step, daemon=True).start()
