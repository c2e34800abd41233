from django.db.models import TextChoices


class PatientStatus(TextChoices):
    ON_SCENE = "on_scene"
    EN_ROUTE = "en_route"
    RECEIVED = "received"
    REFUSED = "refused"
    DECEASED = "deceased"
    MERGED = "merged"


class TriageMethod(TextChoices):
    """What gave a patient a color: a protocol, a responder's or a hospital's choice, a death or a merge."""

    START = "start"
    JUMPSTART = "jumpstart"
    SALT = "salt"
    DIRECT = "direct"
    HOSPITAL = "hospital"
    DECEASED = "deceased"
    MERGE = "merge"


class StatusTopic(TextChoices):
    """What an entry in a hospital's own log is about. Each is also the name of its `Fact`."""

    CAPACITY = "capacity"
    DIVERSION = "diversion"
    DISASTER_PLAN = "disaster_plan"
    SETTING = "setting"


# They are off the waiting list, although they have not left the scene.
REFUSED_OR_DECEASED = (PatientStatus.REFUSED, PatientStatus.DECEASED)
