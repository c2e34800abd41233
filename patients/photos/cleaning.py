"""Turns a raw upload into a photo and its thumbnail.

The decoders are large C libraries, so they run in a process of their own. A file that crashes one, or takes
all of its memory, then costs that photo and none of the web process's sockets.
"""

import json
import logging
import os
import subprocess
import sys
from pathlib import Path

from agencies.errors import BadInput
from patients.photos import files, limits

logger = logging.getLogger(__name__)


def clean(raw: Path, name: str) -> tuple[int, int]:
    """Writes the files of the photo with this name, and gives its width and height."""
    written = [files.created(path) for path in files.both(name)]
    command = [sys.executable, "-P", "-m", "patients.photos.redrawing", *map(str, (raw, *written))]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}  # Wherever this code was found.
    ended = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment)
    if ended.returncode:
        logger.error("The photo decoder failed, with status %d.", ended.returncode)
        raise BadInput("damaged_photo", f"This photo could not be read. Take it again. {limits.IN_WORDS}")
    match json.loads(ended.stdout):
        case {"size": [width, height]}:
            files.flush(*written, files.folder())
            return width, height
        case {"refusal": [code, cause]}:
            raise BadInput(code, f"{cause} {limits.IN_WORDS}")
        case failure:
            raise OSError(failure["errno"], "A photo could not be written.")
