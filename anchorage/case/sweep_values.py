"""The values that one path of a `sweep` block takes."""

from typing import Annotated, Any, TypeAlias

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    TypeAdapter,
)

from anchorage.inputs.fields import Count, Model
from anchorage.inputs.quantities import split_quantity


def _amount(value: Any) -> float | str:
    """A value with a unit stays text until its path says what dimension it has."""
    number, unit = split_quantity(value)
    return f"{number!r} {unit}" if unit else number


Amount: TypeAlias = Annotated[float | str, BeforeValidator(_amount)]
_List: TypeAlias = Annotated[tuple[Amount, ...], Field(min_length=1)]


class Steps(Model):
    """`steps` evenly spaced values, both ends included."""

    model_config = ConfigDict(serialize_by_alias=True)

    start: Amount = Field(alias="from")
    end: Amount = Field(alias="to")
    steps: Count


def _values(given: Any) -> Steps | tuple[float | str, ...]:
    """Chosen by form, so that a fault is reported once and not for each side of a union."""
    if isinstance(given, dict | Steps):
        return Steps.model_validate(given)
    return TypeAdapter(_List).validate_python(given)


Values: TypeAlias = Annotated[
    Steps | _List,
    PlainValidator(_values, json_schema_input_type=Steps | _List),
    PlainSerializer(
        lambda values: values.model_dump() if isinstance(values, Steps) else list(values)
    ),
]
