"""Clears away what has had its time. Beat asks for it every ten minutes."""

from datetime import timedelta

from celery import shared_task
from django.conf import settings
from django.contrib.sessions.models import Session
from django.utils import timezone

from cad.mailbox import receiving
from cad.pages.retention import erase_page_texts
from hub.models import FailedSignIn
from hub.security import throttle
from incidents import idempotency
from incidents.models import Receipt
from office import links, wrong_codes
from office.models import SignOnAttempt, Unlock
from paging.models import Page
from patients import retention
from patients.photos import uploads


@shared_task(name="muster.tidy")
def tidy() -> None:
    now = timezone.now()
    if settings.MUSTER_RETAIN_IDENTITY_DAYS is not None:
        kept_since = now - timedelta(days=settings.MUSTER_RETAIN_IDENTITY_DAYS)
        erase_page_texts(before=kept_since)
        retention.erase_identities(closed_before=kept_since)
    receiving.forget_old(now)
    uploads.clear_abandoned(now)
    Receipt.objects.filter(created_at__lt=now - idempotency.REMEMBERED_FOR).delete()
    Page.objects.filter(created_at__lt=now - Page.KEPT_FOR).delete()
    FailedSignIn.objects.filter(at__lt=now - throttle.WINDOW).delete()
    Unlock.objects.filter(until__lt=now).delete()
    links.clear_expired(now)
    wrong_codes.clear_expired(now)
    SignOnAttempt.objects.filter(expires_at__lt=now).delete()
    Session.objects.filter(expire_date__lt=now).delete()
