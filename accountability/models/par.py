"""Personnel accountability reports (PARs), and the clocks that time them."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from django.db import connection, models

from accountability.entities import ClocksEntity, ParEntity
from accountability.models.emergencies import Mayday
from accountability.models.refs import FoundByRef
from accountability.statuses import ParCoverage, ParCrewState, ParStatus, Strategy
from agencies.constraints import one_of
from agencies.models import Unit
from agencies.prepared import prepared
from incidents.models import Incident, Position, Shown


class Clocks(Shown):
    """The incident's clocks for the timed PAR and the elapsed-time notice, and its strategy (A2)."""

    incident = models.OneToOneField(Incident, models.CASCADE, related_name="+")
    next_par_at = models.DateTimeField(null=True)  # Null while it is paused, and once the incident closes.
    par_paused = models.BooleanField(default=False)
    chosen_interval_s = models.FloatField(null=True)  # Command's, in place of the profile's.
    elapsed_minutes = models.PositiveIntegerField(default=0)
    elapsed_heard = models.BooleanField(default=True)
    strategy = models.CharField(max_length=12, choices=Strategy, blank=True)

    class Meta:
        constraints = [one_of("strategy", Strategy)]

    @property
    def par_interval_s(self) -> float:
        return self.chosen_interval_s or self.incident.rules.par_interval_s

    @property
    def running(self) -> bool:
        """Whether the incident's clocks have started, and not ended. A pause holds only the timed PAR."""
        return self.par_paused or self.next_par_at is not None

    def entity(self) -> ClocksEntity:
        return self.shaped(ClocksEntity, id="clocks")


class Par(FoundByRef):
    """A personnel accountability report."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="pars")
    reason = models.CharField(max_length=200)
    coverage = models.CharField(max_length=10, choices=ParCoverage, default=ParCoverage.EVERYONE)
    # The position's title or the crew's label, to show. It is blank for everyone on scene.
    scope = models.CharField(max_length=200, blank=True)
    position = models.ForeignKey(Position, models.SET_NULL, null=True, related_name="+")
    for_mayday = models.BooleanField(default=False)
    mayday = models.ForeignKey(Mayday, models.SET_NULL, null=True, related_name="+")
    timed = models.BooleanField(default=False)  # The PAR clock called it.
    status = models.CharField(max_length=10, choices=ParStatus, default=ParStatus.OPEN)
    started_at = models.DateTimeField()
    due_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [one_of("status", ParStatus), one_of("coverage", ParCoverage)]

    @property
    def order(self) -> tuple[datetime, int]:
        """Sorts PARs as they were called. One from a device with no signal is stored after later ones."""
        return self.started_at, self.pk

    def entity(self) -> ParEntity:
        lines = {f"{code}/{callsign}": Line(*rest) for code, callsign, *rest in _lines(self.pk)}

        def keys(*states: str) -> list[str]:
            return [key for key, line in lines.items() if line.state in states]

        return self.shaped(
            ParEntity,
            outstanding=keys(ParCrewState.OUTSTANDING),
            answered=keys(ParCrewState.ANSWERED),
            excused=keys(ParCrewState.EXCUSED, ParCrewState.GONE),
            rosters={key: line.roster for key, line in lines.items()},
            no_roster=[key for key, line in lines.items() if line.no_roster],
            missing_from={key: line.missing_from for key, line in lines.items() if (line.missing or 0) > 0},
            miscounts={
                key: (line.roster or 0) - line.missing
                for key, line in lines.items()
                if line.missing is not None
            },
        )


class ParCrew(models.Model):
    """One crew's line in one PAR."""

    par = models.ForeignKey(Par, models.CASCADE, related_name="crews")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    state = models.CharField(max_length=12, choices=ParCrewState, default=ParCrewState.OUTSTANDING)
    # How many it must account for. That is its size when it was asked, with those who came and went (S1).
    roster = models.PositiveIntegerField(null=True)
    # How far its last count fell short of the roster, if that count was wrong. Too many is negative.
    missing = models.IntegerField(null=True)
    # Where the crew was working when it first counted short. The search starts there, wherever the rest go.
    missing_from = models.CharField(max_length=600, blank=True, default="", db_default="")
    no_roster = models.BooleanField(default=False)  # Its count was taken with nothing to check it against.

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint("par", "unit", name="once_in_a_par"),
            one_of("state", ParCrewState),
        ]

    @classmethod
    def add_all(cls, par: Par, crews: Iterable[tuple[int, int | None, bool]]) -> None:
        """Adds a PAR's lines, from each unit's id, its roster and whether it is excused.

        It uses SQL, because a mayday calls a PAR, and `bulk_create` would hold it up on a large incident.
        """
        rows = [
            (
                par.pk,
                unit_id,
                roster,
                str(ParCrewState.EXCUSED if excused else ParCrewState.OUTSTANDING),
                False,
            )
            for unit_id, roster, excused in crews
        ]
        columns = "par_id, unit_id, roster, state, no_roster"
        with connection.cursor() as cursor:
            cursor.executemany(
                f"INSERT INTO {cls._meta.db_table} ({columns}) VALUES (%s, %s, %s, %s, %s)", rows
            )

    @property
    def short_by(self) -> int:
        return max(0, self.missing or 0)


class Line(NamedTuple):
    state: str
    roster: int | None
    missing: int | None
    missing_from: str
    no_roster: bool


@prepared
def _lines(par_id: int) -> models.QuerySet[ParCrew, Any]:
    return ParCrew.objects.filter(par=par_id).values_list(
        "unit__agency__code", "unit__callsign", *Line._fields
    )
