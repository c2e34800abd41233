"""The expiring link in an email or a text, by which a notice is answered without signing in."""

import uuid

from django.conf import settings

from notifications import short_links
from notifications.models import Notice

SALT = "notice link"
NO_NOTICE = uuid.UUID("7e57ab1e-0000-4000-8000-000000000000")


def link_to(notice: Notice) -> str:
    return _link(notice.pk)


def link_for_a_test() -> str:
    return _link(NO_NOTICE)


def notice_of(token: str) -> Notice | None:
    return short_links.find(Notice.objects.select_related("incident", "hospital", "agency"), token, SALT)


def is_from_a_test(token: str) -> bool:
    return short_links.is_for(token, NO_NOTICE, SALT)


def _link(key: uuid.UUID) -> str:
    return f"{settings.MUSTER_URL}/n/{short_links.token_for(key, SALT)}/"
