"""Who wants to be paged now."""

from django.db.models import QuerySet

from agencies.models import Person


def on_duty(people: QuerySet[Person]) -> QuerySet[Person]:
    return people.filter(is_active=True)
