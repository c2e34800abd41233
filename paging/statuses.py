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
