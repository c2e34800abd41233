"""Copies photos' files into a backup and out again. Their rows go with the other tables."""

import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db.models import Model

from agencies.errors import Refusal
from hub.backups import archive
from patients.models import Photo
from patients.photos import files


def copy(tables: dict[str, type[Model]], backup: zipfile.ZipFile) -> list[str]:
    """Adds the files of each photo in the database, and gives their names."""
    model = tables.get(Photo._meta.db_table)  # A database from before photos has no such table.
    copied = []
    for name in model._base_manager.values_list("name", flat=True) if model else ():
        for path in files.both(name):
            with suppress(FileNotFoundError):  # One lost photo must not cost the backup of everything else.
                backup.write(path, archive.photo_member(path.name), zipfile.ZIP_STORED)
                copied.append(path.name)
    return copied


def count(manifest: archive.Manifest) -> int:
    table = manifest.tables.get(Photo._meta.db_table)
    return table.rows if table else 0


def missing_files(manifest: archive.Manifest) -> int:
    return 2 * count(manifest) - len(manifest.photos)  # Each photo also has a thumbnail.


@contextmanager
def replacing(source: archive.Archive) -> Iterator[Callable[[], None]]:
    """Unpacks the backup's photos, and gives the step that puts them in place.

    If the block succeeds, the files of the photos that it took out of the database are deleted.
    """
    before = set(Photo.objects.values_list("name", flat=True))
    with tempfile.TemporaryDirectory(dir=settings.MUSTER_DATA) as folder:
        unpacked = [_unpack(source, name, Path(folder)) for name in set(source.manifest.photos)]

        def put_in_place() -> None:
            for path in unpacked:
                path.replace(files.created(files.folder() / path.name))

        yield put_in_place
    for name in before - set(Photo.objects.values_list("name", flat=True)):
        files.delete(name)


def _unpack(source: archive.Archive, name: str, folder: Path) -> Path:
    if not files.FILE_NAME.fullmatch(name):
        raise archive.damaged(source.name, "a photo has a name that Muster never gives")
    content = source.photo(name)
    try:
        files.created(path := folder / name).write_bytes(content)
        files.flush(path)
    except OSError as error:
        detail = f"Cannot write the photos to {settings.MUSTER_DATA}: {error.strerror}. Nothing was changed."
        raise Refusal("unwritable", detail) from None
    return path
