"""The expiring link by which one contact answers one page, without signing in."""

from django.conf import settings

from hospitals.models import PagedContact
from notifications import short_links

SALT = "team page link"


def link_for(member: PagedContact) -> str:
    return f"{settings.MUSTER_URL}/t/{short_links.token_for(member.pk, SALT)}/"


def member_of(token: str) -> PagedContact | None:
    members = PagedContact.objects.select_related("page__hospital", "page__incident")
    return short_links.find(members, token, SALT)
