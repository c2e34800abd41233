"""The expiring link by which one contact answers one page, without signing in."""

import uuid

from django.conf import settings
from django.core import signing

from hospitals.models import PagedContact
from notifications.links import LIFETIME


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="team page link", sep=".")


def link_for(member: PagedContact) -> str:
    return f"{settings.MUSTER_URL}/t/{_signer().sign(member.pk.hex)}/"


def member_of(token: str) -> PagedContact | None:
    """The contact that a link's token names, unless the token is forged or has expired."""
    try:
        key = uuid.UUID(_signer().unsign(token, LIFETIME))
    except signing.BadSignature:
        return None
    return PagedContact.objects.select_related("page__hospital", "page__incident").filter(pk=key).first()
