"""The processes: Daphne, how it hands requests to Django, and the supervisor of `muster serve`."""
