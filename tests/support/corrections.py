"""What the tests of correcting, swapping, reopening and merging share."""

from datetime import datetime, timedelta

import pypdfium2

from incidents import chain
from incidents.entities import rfc3339
from incidents.models import Incident


def shifted(at, **span):
    return rfc3339(datetime.fromisoformat(at) + timedelta(**span))


def entry_at(scene, seq):
    """The time that an entry was written with."""
    return scene.events(after=seq - 1)[0]["at"]


def correct(scene, seq, user="dispatch", reason="", **span):
    """Moves an entry by this much from the time that it was written with, with no question asked."""
    time = shifted(entry_at(scene, seq), **span)
    return scene.act(user, "log.correct_time", seq=seq, time=time, reason=reason, confirmed=[])


def logs_verify():
    return not any(chain.fault(one.events.all(), one.seq, one.chain) for one in Incident.objects.all())


def pdf_text(scene, name):
    response = scene.api.call("dispatch", "GET", f"incidents/{scene.id}/reports/{name}")
    assert response.status_code == 200, response.content
    pages = pypdfium2.PdfDocument(response.content)
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())
