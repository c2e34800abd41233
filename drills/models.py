from functools import cached_property

from django.db import models

from agencies.models import Person, Unit
from incidents.entities import Entity
from incidents.models import Incident, Shown


class DrillEntity(Entity):
    KIND = "drill"
    GUESTS_SEE = True

    title: str
    running: bool
    waiting_for: str
    cue: str
    on_radio: bool = False
    speaker: str = ""
    words: str = ""
    repeated: bool = False


class Drill(Shown):
    """A scenario being played, with its own copy of the script."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    title = models.CharField(max_length=120)
    scenario = models.JSONField()
    speed = models.FloatField()
    step = models.PositiveIntegerField(default=0)
    running = models.BooleanField(default=True)
    waiting_for = models.CharField(max_length=150, blank=True)
    cue = models.TextField(blank=True)

    # The rest is for a drill whose script is radio traffic.
    on_radio = models.BooleanField(default=False)
    # The key of the call that command has yet to deal with. It is blank between two calls.
    call = models.TextField(blank=True)
    speaker = models.TextField(blank=True)
    words = models.TextField(blank=True)
    repeated = models.BooleanField(default=False)
    turn = models.PositiveIntegerField(default=0)
    last_step = models.PositiveIntegerField(default=0)
    # The incident on which it was started again.
    successor = models.ForeignKey(Incident, models.SET_NULL, null=True, related_name="+")

    class Meta:
        db_table = "hub_drill"

    @cached_property
    def cast(self) -> dict[str, "Player"]:
        return {player.part: player for player in self.players.select_related("person", "unit__agency")}

    @property
    def commander(self) -> "Player":
        """The one player of a radio drill."""
        [player] = self.cast.values()
        return player

    def entity(self) -> DrillEntity:
        return self.shaped(DrillEntity, id="drill")


class Player(models.Model):
    """Who plays one part of a drill, and on which unit."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="players")
    part = models.CharField(max_length=120)
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="+")
    trainee = models.BooleanField()

    class Meta:
        constraints = [models.UniqueConstraint("drill", "part", name="one_player_per_part")]
