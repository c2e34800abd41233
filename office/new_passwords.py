"""Checks a password that someone has chosen, and says in plain words what is wrong with it."""

from typing import Annotated

from django.contrib.auth import hashers, password_validation
from django.core.exceptions import ValidationError
from pydantic import Field

from agencies.errors import BadInput
from agencies.models import Person

Password = Annotated[str, Field(max_length=500)]

NOT_THEIR_NAME = password_validation.UserAttributeSimilarityValidator(("username", "name", "email"))
PLAINLY = {
    "password_too_common": "Many people use that password, so it is easy to guess. Choose another.",
    "password_too_similar": "That is too much like your name, username or email. Choose another.",
}


def hashed(password: str, person: Person, field: str = "password") -> str:
    """Gives the value for `Person.password`. It is slow on purpose, so call it before taking a lock."""
    validators = [*password_validation.get_default_password_validators(), NOT_THEIR_NAME]
    try:
        password_validation.validate_password(password, person, validators)
    except ValidationError as refusal:
        first = refusal.error_list[0]
        detail = PLAINLY.get(first.code or "", first.messages[0])
        raise BadInput("weak_password", detail, fields=[field]) from None
    return hashers.make_password(password)
