"""What a merge does with pages. See incidents.merges."""

from django.db.models import Model

from incidents.merges import Rule, move
from paging.callouts import merging
from paging.models import Page

RULES: dict[type[Model], Rule] = {Page: move, **merging.RULES}
