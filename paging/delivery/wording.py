"""A page as each channel carries it."""

import json
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from notifications import sms
from notifications.channels import Payload
from paging.models import Delivery, Page

# After this long, a page says how old it is.
DELAYED_AFTER = timedelta(minutes=2)
# Push services take 4,096 bytes, but Mozilla's passes only about 2,700 on to Android.
TITLE_BYTES, BODY_BYTES = 300, 1500


def for_push(delivery: Delivery) -> dict[str, object]:
    """The service worker says if it is late, since a push may also wait for the phone to be switched on."""
    page = delivery.page
    return {
        "id": str(delivery.pk),
        "reason": page.reason,
        "title": _cut(_marked(page, page.title), TITLE_BYTES),
        "body": _cut(page.body, BODY_BYTES),
        "path": page.path,
        "topic": page.topic,
        "at": round(page.created_at.timestamp() * 1000),
    }


def for_text_or_email(delivery: Delivery) -> Payload:
    page = delivery.page
    age = timezone.now() - page.created_at
    late = f"{age // timedelta(minutes=1)} min ago: " if age > DELAYED_AFTER else ""
    subject = _marked(page, " ".join(page.title.split()), late)
    link = settings.MUSTER_URL + page.path
    brief = f"{subject.rstrip('.')}. {page.body}".strip()
    if page.reason == "test":
        brief = sms.at_full_length(brief, link)
    return Payload(str(delivery.pk), subject, f"{subject}\n{page.body}\n\n{link}", {}, brief, link)


def _marked(page: Page, title: str, late: str = "") -> str:
    """DRILL comes first, where no cut can remove it (H9)."""
    return f"DRILL: {late}{title.removeprefix('DRILL: ')}" if page.drill else late + title


def _cut(text: str, most_bytes: int) -> str:
    kept = text[:most_bytes]
    while len(json.dumps(kept, ensure_ascii=False).encode()) > most_bytes:
        kept = kept[:-10]
    return text if kept == text else f"{kept}…"
