"""Makes a repeated request harmless. A weak signal loses replies as often as requests."""

import hashlib
import json
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import transaction

from agencies.errors import BadInput, Refusal
from agencies.models import Person
from incidents.models import Receipt

Answer = tuple[int, dict[str, Any]]
Respond = Callable[[], Answer]
LONGEST_KEY = 200
REMEMBERED_FOR = timedelta(days=30)


def once(person: Person, key: str | None, request: object, respond: Respond) -> Answer:
    """Answers a request, or repeats the first answer to it. The receipt commits with the change."""
    if key is None:
        return respond()
    if not (0 < len(key) <= LONGEST_KEY and key.isprintable()):
        raise BadInput("invalid", f"Idempotency-Key should be 1 to {LONGEST_KEY} printable characters.")
    fingerprint = hashlib.sha256(json.dumps(request, sort_keys=True).encode()).hexdigest()
    with transaction.atomic():
        receipt, first = Receipt.objects.get_or_create(
            person=person, key=key, defaults={"fingerprint": fingerprint}
        )
        if receipt.fingerprint != fingerprint:
            raise Refusal(
                "key_reused", "This Idempotency-Key was used for a different request. Use a new one."
            )
        if first:
            try:
                with transaction.atomic():
                    receipt.status, receipt.body = respond()
            except BadInput:
                raise  # The sender may correct it and keep the key.
            except Refusal as refusal:
                receipt.status, receipt.body = refusal.status, refusal.body()
            receipt.save()
    return receipt.status, receipt.body
