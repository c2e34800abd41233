from django.db.models import TextChoices


class NoticeStatus(TextChoices):
    PENDING = "pending"
    DELIVERED = "delivered"
    ACKNOWLEDGED = "acknowledged"
    UNANSWERED = "unanswered"


class NoticeKind(TextChoices):
    ESTIMATE = "estimate"
    PATIENT = "patient"
    CANCELLATION = "cancellation"
    FOLLOW_UP = "follow_up"  # More about an inbound patient, for a hospital's systems. It alarms nobody.
    MESSAGE = "message"
    RELEASE = "release"
    AID = "aid"


ABOUT_A_PATIENT = (NoticeKind.PATIENT, NoticeKind.CANCELLATION)
