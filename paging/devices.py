"""Whose pages a browser gets.

A subscription outlives a session that expires. So the browser also has a cookie that names its `Device`, by
which signing out, or in as someone else, ends the subscription (S9).
"""

import secrets
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone

from agencies import tokens
from agencies.models import Person, Token
from paging.delivery.push import Subscription
from paging.models import Device, Preferences

COOKIE = "muster_device"
COOKIE_LIFETIME = timedelta(days=400)  # The most that browsers allow. Each visit starts it again.
MOST_DEVICES = 10


def of_browser(request: HttpRequest, endpoint: str = "") -> QuerySet[Device]:
    """Whoever's they are. The endpoint finds a browser that has lost its cookie."""
    digest = tokens.digest(request.COOKIES.get(COOKIE, ""))
    return Device.objects.filter(Q(cookie_digest=digest) | Q(endpoint=endpoint))


def set_cookie(response: HttpResponseBase, cookie: str) -> None:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(COOKIE, cookie, COOKIE_LIFETIME, secure=secure, httponly=True, samesite="Lax")


@transaction.atomic
def subscribe(
    request: HttpRequest, person: Person, token: str | None, subscription: Subscription, label: str
) -> tuple[Device, str]:
    """Makes the browser this person's, and gives its cookie. A repeat changes nothing more."""
    Preferences.objects.select_for_update().get_or_create(person=person)  # A double tap takes turns.
    known = of_browser(request, subscription.endpoint)
    device = known.filter(person=person).first() or Device(person=person)
    known.exclude(pk=device.pk).delete()
    cookie = request.COOKIES.get(COOKIE, "")
    if tokens.digest(cookie) != device.cookie_digest:
        cookie = secrets.token_urlsafe(32)
    device.label, device.cookie_digest = label, tokens.digest(cookie)
    device.token = Token.objects.filter(digest=tokens.digest(token)).first() if token else None
    device.times_signed_out = person.times_signed_out
    renew(device, subscription)
    newest = Device.owned().filter(person=person).order_by("-seen_at")[:MOST_DEVICES]
    Device.objects.filter(person=person).exclude(pk__in=list(newest.values_list("pk", flat=True))).delete()
    return device, cookie


def renew(device: Device, subscription: Subscription) -> None:
    device.endpoint = subscription.endpoint
    device.p256dh, device.auth = subscription.keys.p256dh, subscription.keys.auth
    device.seen_at, device.gone_at = timezone.now(), None
    device.save()


def end_at_sign_out(request: HttpRequest | None, **_: object) -> None:
    if request and COOKIE in request.COOKIES:
        of_browser(request).delete()


def end_for_someone_else(request: HttpRequest | None, user: Person, **_: object) -> None:
    if request and COOKIE in request.COOKIES:
        of_browser(request).exclude(person=user).delete()
