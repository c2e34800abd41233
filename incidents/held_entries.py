"""Entries that were made for command, and reached the server after command had changed hands."""

from incidents.act import Act
from incidents.declarations import Action
from incidents.fields import Fields


def hold_back(act: Act, chosen: Action, fields: Fields) -> bool:
    return False
