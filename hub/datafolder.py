"""The data folder: the database, the photos, the secret key and the embedded Valkey's socket."""

import fcntl
import hashlib
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from platformdirs import user_data_path

from hub.startup import start_django

LONGEST_SOCKET_PATH = 100


def location() -> Path:
    folder = Path(os.environ.get("MUSTER_DATA") or user_data_path("muster")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"Cannot use {folder} as the data folder: {error.strerror}.") from None
    if not os.access(folder, os.W_OK):
        raise ImproperlyConfigured(f"Cannot write to the data folder, {folder}.")
    return folder


@contextmanager
def lock(folder: Path, name: str, *, wait: bool = True) -> Iterator[None]:
    """Raises BlockingIOError if it is held and `wait` is off. A lock dies with its process."""
    with (folder / f"{name}.lock").open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        yield


def migrate() -> None:
    """Starts Django, and brings the database up to date. Commands that start together take turns."""
    start_django()
    from hub import new_database

    with lock(location(), "migrate"):
        new_database.create_tables()
        call_command("migrate", verbosity=0, skip_checks=True)


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    with lock(folder, "secret-key"):
        if not (path.exists() and path.read_text()):
            replace_secret_key(folder, secrets.token_urlsafe(50))
        return path.read_text().strip()


def replace_secret_key(folder: Path, key: str) -> None:
    draft = folder / "secret-key.new"
    draft.touch(mode=0o600)
    draft.write_text(key)
    draft.replace(folder / "secret-key")


def valkey_socket(folder: Path) -> Path:
    """Every process works this out alike, so a command can nudge the server that runs beside it."""
    path = folder / "valkey.sock"
    if len(bytes(path)) <= LONGEST_SOCKET_PATH and all(
        c.isascii() and (c.isalnum() or c in "/._-") for c in str(path)
    ):
        return path
    # The name is a secret of this folder's, so no other user can take it first.
    name = folder / "socket-name"
    with lock(folder, name.name):
        if not (name.exists() and name.read_text()):
            name.write_text(secrets.token_hex(10))
        digest = hashlib.sha256(f"{name.read_text()}{folder}".encode()).hexdigest()[:20]
    return Path(tempfile.gettempdir(), f"muster-{digest}.sock")
