import hashlib
import secrets

from django.utils import timezone

from agencies.models import Person, Token


def issue(person: Person) -> str:
    token = secrets.token_urlsafe(32)
    Token.objects.create(person=person, digest=digest(token))
    return token


def owner(token: str) -> Person | None:
    people = Person.objects.select_related("agency", "hospital").exclude(expires_at__lte=timezone.now())
    return people.filter(tokens__digest=digest(token), is_active=True).first()


def revoke(token: str) -> None:
    Token.objects.filter(digest=digest(token)).delete()


def digest(token: str) -> str:
    # A token is 256 random bits, so a fast hash is enough.
    return hashlib.sha256(token.encode()).hexdigest()
