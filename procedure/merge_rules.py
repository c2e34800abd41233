"""What a merge does with worksheets, benchmarks and rescue. See incidents.merges."""

from django.db.models import Model

from incidents.merges import Rule, move_unless_there, newer, older
from procedure.models import BenchmarkMark, LandingZone, Rescue, Search, Tick

RULES: dict[type[Model], Rule] = {
    Tick: move_unless_there("function", "key", replace_if=older),
    BenchmarkMark: move_unless_there("key", replace_if=older),
    Rescue: move_unless_there(replace_if=newer),
    Search: move_unless_there(
        "kind", replace_if=lambda theirs, ours: (theirs.radius_ft or 0) > (ours.radius_ft or 0)
    ),
    LandingZone: move_unless_there(),
}
