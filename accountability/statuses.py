"""The states that this package stores. Their values are in the database, the log and the API."""

from django.db.models import TextChoices


class StayStatus(TextChoices):
    DISPATCHED = "dispatched"
    ON_SCENE = "on_scene"
    TRANSPORTING = "transporting"
    RELEASING = "releasing"  # Command has released it, and it has not yet confirmed its count.
    RELEASED = "released"
    RETURNED = "returned"
    CANCELED = "cancelled"


class Duty(TextChoices):
    """A crew's kind of work, which decides the clocks and warnings that apply to it."""

    WORK = "work"
    INTERIOR = "interior"
    RIT = "rescue_crew"
    STAGING = "staging"
    ON_DECK = "on_deck"
    REHAB = "rehab"


class ClockAlert(TextChoices):
    """Which of a crew's clocks has run out."""

    NONE = ""
    WORK = "work"
    AIR = "air"
    RESTED = "rested"


class ReleaseStep(TextChoices):
    SIGN_OFF = "sign_off"
    CONFIRM = "confirm"
    NOTIFY_HOME = "tell_home"
    RETURN = "return"
    DONE = "done"


class StalledRelease(TextChoices):
    """What has been done about a release that is stuck at one step."""

    NONE = ""
    REMINDED = "chased"
    ESCALATED = "escalated"


class Strategy(TextChoices):
    UNDECLARED = ""
    OFFENSIVE = "offensive"
    DEFENSIVE = "defensive"


class ParStatus(TextChoices):
    OPEN = "open"
    COMPLETE = "complete"
    OVERDUE = "overdue"  # Also of a PAR that was closed incomplete.


class ParCoverage(TextChoices):
    EVERYONE = "everyone"
    POSITION = "position"  # One position, and all under it.
    CREW = "crew"


class ParCrewState(TextChoices):
    OUTSTANDING = "outstanding"
    ANSWERED = "answered"
    EXCUSED = "excused"
    GONE = "gone"  # Its people have all joined other crews, or been counted out.


class MaydayStatus(TextChoices):
    OPEN = "open"
    ACKNOWLEDGED = "acknowledged"
    RESOLVED = "resolved"


class AidStatus(TextChoices):
    REQUESTED = "requested"
    ACCEPTED = "accepted"
    PARTIAL = "partial"
    DECLINED = "declined"
    CANCELED = "cancelled"


class GuestStatus(TextChoices):
    WAITING = "waiting"
    ADMITTED = "admitted"
    DISMISSED = "dismissed"
