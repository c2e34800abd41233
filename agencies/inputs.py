"""Checks what comes from outside, and says in plain sentences what is wrong with it."""

import re
from datetime import UTC, datetime
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import PydanticCustomError

from agencies import input_errors
from agencies.errors import BadInput

CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def printable(text: str) -> str:
    if CONTROL_CHARACTER.search(text):
        raise PydanticCustomError("control_character", "It contains a control character.")
    return text


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def _moment(value: object, first_year: int = 1971) -> datetime:
    try:
        moment = value if isinstance(value, datetime) else datetime.fromisoformat(str(value).upper())
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo is None or not first_year <= moment.year < 3000:
        raise PydanticCustomError("moment", "It is not an RFC 3339 time with its zone.")
    return moment.astimezone(UTC)


def invalid(sentence: str, *fields: str) -> PydanticCustomError:
    """The error for a validator to raise. A model's validator names the `fields` that it is about."""
    return PydanticCustomError("explained", "{sentence}", {"sentence": sentence, "fields": fields})


def explained(**sentences: str) -> WrapValidator:
    """Gives a field its own sentence for each of pydantic's error types. It goes last in `Annotated`."""

    def validate(value: object, handler: ValidatorFunctionWrapHandler) -> object:
        try:
            return handler(value)
        except ValidationError as error:
            if sentence := sentences.get(error.errors()[0]["type"]):
                raise invalid(sentence) from None
            raise

    return WrapValidator(validate)


Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120), AfterValidator(_one_line)
]
Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200), AfterValidator(_one_line)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000), AfterValidator(printable)]
Words = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000), AfterValidator(printable)
]
Flag = Annotated[bool, Field(strict=True)]
Count = Annotated[int, Field(strict=True, ge=0, le=10_000)]
Latitude = Annotated[float, Field(strict=True, ge=-90, le=90)]
Longitude = Annotated[float, Field(strict=True, ge=-180, le=180)]
Moment = Annotated[datetime, BeforeValidator(lambda value: _moment(value))]
# A device whose clock has reset to 1970 must still be heard (P2).
AnyMoment = Annotated[datetime, BeforeValidator(lambda value: _moment(value, first_year=2))]


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key in data:
            if key not in cls.model_fields:
                raise invalid(input_errors.unknown_key(key, cls.model_fields), str(key))
        # Programs send null for what they do not know.
        return {key: value for key, value in data.items() if value is not None}


M = TypeVar("M", bound=BaseModel)


def parse(model: type[M], data: object, source: str = "") -> M:
    """Validates `data`, or raises `BadInput`. `source` names the file that it came from, if it did."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = error.errors()
        detail = input_errors.describe(problems, source)
        raise BadInput("invalid", detail, fields=input_errors.paths(problems)) from None


def require_both_or_neither(lat: float | None, lon: float | None) -> None:
    if (lat is None) != (lon is None):
        raise BadInput(
            "invalid", "Give both the latitude and the longitude, or neither.", fields=["lat", "lon"]
        )
