"""What a merge of two incidents does with team pages. See incidents.merges."""

from django.db.models import Model

from hospitals.models import TeamPage
from incidents.merges import Rule, move

RULES: dict[type[Model], Rule] = {TeamPage: move}
