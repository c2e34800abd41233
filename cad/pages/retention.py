"""Erases the pages that were kept as they came, since any of them may name a caller or a patient."""

from datetime import datetime

from cad.models import PageFormat, ReceivedPage


def erase_page_texts(*, before: datetime) -> None:
    """Erases the pages of incidents that closed before then, and the samples that were taught before then."""
    pages = ReceivedPage.objects.filter(call__incident__closed_at__lt=before)
    pages.exclude(text="", subject="").update(text="", subject="")
    PageFormat.objects.filter(taught_at__lt=before).exclude(samples=[]).update(samples=[])
