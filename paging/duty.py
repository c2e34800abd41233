"""Who wants to be paged now."""

from django.db.models import Q, QuerySet
from django.utils import timezone

from agencies.models import Person
from paging import reach
from paging.models import Preferences


def on_duty(people: QuerySet[Person]) -> QuerySet[Person]:
    away = Preferences.objects.filter(Q(off_until=None) | Q(off_until__gt=timezone.now()), off_duty=True)
    return people.filter(is_active=True).exclude(pk__in=away.values("person"))


def reachable(people: QuerySet[Person]) -> QuerySet[Person]:
    """Those who have a channel that a page would take, whether or not they are on duty."""
    found = reach.of_all(people.filter(is_active=True))
    return people.filter(pk__in=[key for key, theirs in found.items() if theirs.channels])
