"""Checks photos' files against the hashes in the log, for `muster verify`."""

from typing import Any

from incidents.models import Event
from patients.models import Photo
from patients.photos import files


def fault(incident_id: int) -> str | None:
    """The first thing that is wrong with this incident's photos. Its log must be whole."""
    logged = _as_logged(incident_id)
    names = {str(pk): name for pk, name in Photo.on(incident_id).values_list("pk", "name")}
    if unlogged := names.keys() - logged.keys():
        return f"photo {min(unlogged)} is not in the log"
    for key, photo in logged.items():
        if key not in names:
            return f"photo {key} is missing"
        for path, sha256 in zip(
            files.both(names[key]), (photo["sha256"], photo["thumbnail_sha256"]), strict=True
        ):
            try:
                if files.sha256(path) != sha256:
                    return f"photo {key} was altered ({path})"
            except OSError as error:
                return f"photo {key} cannot be read ({path}: {error.strerror})"
    return None


def _as_logged(incident_id: int) -> dict[str, dict[str, Any]]:
    """The photos that the log leaves on the incident."""
    events = Event.objects.filter(incident=incident_id).values_list("changes", flat=True).iterator()
    last = {
        change["id"]: change["data"] for changes in events for change in changes if change["kind"] == "photo"
    }
    return {key: photo for key, photo in last.items() if photo}
