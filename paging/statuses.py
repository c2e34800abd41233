from django.db.models import TextChoices


class Channel(TextChoices):
    PUSH = "push"
    TEXT = "text"
    EMAIL = "email"


class DeliveryStatus(TextChoices):
    WAITING = "waiting"
    ACCEPTED = "accepted"  # By the push service, the gateway or the mail server. That is not the phone (S5).
    FAILED = "failed"
    DROPPED = "dropped"  # On purpose, since it was no longer needed.


class Provider(TextChoices):
    TWILIO = "twilio"
    VONAGE = "vonage"
    APPRISE = "apprise"


class Scope(TextChoices):
    """Who has been paged, and how long they are wanted. Each is wider than the one before it."""

    CREWS = "crews"  # Only the crews of the units that were sent.
    SEATS = "seats"  # Every member, for as long as a unit that has no crew is on the call.
    AGENCY = "agency"  # Every member, for as long as any of the agency's units is.
    CALL = "call"  # Every member, until the call closes.


class Stage(TextChoices):
    UNTIMED = "untimed"  # Nothing will be repeated.
    PAGED = "paged"
    REPEATED = "repeated"
    TOO_FEW = "too_few"  # Dispatch has been told.
    ENOUGH = "enough"
    OVER = "over"


class Answer(TextChoices):
    STATION = "station"
    SCENE = "scene"
    NOT_COMING = "not_coming"


class Reach(TextChoices):
    NOT_PAGED = "not_paged"  # They answered without a page.
    PAGED = "paged"
    UNREACHABLE = "unreachable"
    OFF_DUTY = "off_duty"


COMING = (Answer.STATION, Answer.SCENE)
