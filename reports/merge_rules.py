"""What a merge does with the fire report. See incidents.merges."""

from django.db.models import Model

from incidents.merges import Rule, move_unless_there
from reports.models import FireReport

RULES: dict[type[Model], Rule] = {FireReport: move_unless_there()}
