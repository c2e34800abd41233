"""Request fields that several of this package's actions share."""

from typing import Annotated

from pydantic import AfterValidator, Field

from agencies.inputs import Count, Name, explained, invalid
from incidents.fields import Fields

CallSign = Annotated[
    Name,
    Field(max_length=40),
    explained(
        string_too_short="Enter the unit's call sign.", too_long="A call sign has no more than 40 characters."
    ),
]
CrewCount = Annotated[
    Count,
    explained(
        greater_than_equal="A crew count cannot be less than 0.",
        less_than_equal="That is too many people for one crew.",
        int_type="A crew count is a whole number.",
    ),
]


def _not_an_id(ref: str) -> str:
    if ref.isdigit():
        raise invalid("A ref cannot be all digits, because it would be taken for an id.")
    return ref


class WithRef(Fields):
    ref: Annotated[
        Annotated[Name, AfterValidator(_not_an_id)] | None,
        Field(description="Your own name for what this starts. Later entries may give it in place of an id."),
    ] = None


class OnUnit(Fields):
    unit: Name
