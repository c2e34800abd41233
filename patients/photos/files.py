"""Where photos and unfinished uploads lie in the data folder."""

import hashlib
import os
import re
import secrets
from pathlib import Path

from django.conf import settings

FILE_NAME = re.compile(r"[0-9a-f]{32}(-thumbnail)?\.jpg")


def new_name() -> str:
    """It says nothing of the patient, and no restored database can give it out again."""
    return secrets.token_hex(16)


def folder() -> Path:
    return Path(settings.MUSTER_DATA, "photos")


def uploads_folder() -> Path:
    return Path(settings.MUSTER_DATA, "uploads")


def raw(name: str) -> Path:
    return uploads_folder() / name


def photo(name: str) -> Path:
    return folder() / f"{name}.jpg"


def thumbnail(name: str) -> Path:
    return folder() / f"{name}-thumbnail.jpg"


def both(name: str) -> tuple[Path, Path]:
    return photo(name), thumbnail(name)


def created(path: Path) -> Path:
    """Makes the file if it is not there. Only Muster's own account can read it."""
    path.parent.mkdir(mode=0o700, exist_ok=True)
    path.touch(mode=0o600)
    return path


def delete(name: str) -> None:
    for path in both(name):
        path.unlink(missing_ok=True)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def flush(*paths: Path) -> None:
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
