"""What a merge does with a CAD's call. See incidents.merges."""

from django.db.models import Model

from cad.models import CadCall
from incidents.merges import Rule, stay_behind

# The call keeps its own incident, and cad.intake sends its updates on to the survivor.
RULES: dict[type[Model], Rule] = {CadCall: stay_behind}
