"""The `loads`, `supports` and `cuts` of a case file."""

from typing import Annotated, Any, Self, TypeAlias

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from anchorage.inputs.fields import Force, Model, Point, Stress, Text, listed, measure, one_of
from anchorage.inputs.units import LENGTH, FaultError

XY: TypeAlias = tuple[float, float]


def _place(value: Any) -> Any:
    def is_pair(item: Any) -> bool:
        return isinstance(item, list | tuple) and len(item) == 2

    def point(pair: Any) -> XY:
        return measure(pair[0], LENGTH), measure(pair[1], LENGTH)

    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, str | int):
        return str(value)
    if not is_pair(value):
        mend = "Give a point [x, y], a piece of boundary [[x0, y0], [x1, y1]], or a group's name."
        raise FaultError("this is not a place", mend)
    return tuple(map(point, value)) if all(map(is_pair, value)) else point(value)


Place: TypeAlias = Annotated[
    XY | tuple[XY, XY] | str,
    BeforeValidator(_place, json_schema_input_type=Point | tuple[Point, Point] | str | int),
]


class Load(Model):
    """A load on a point, a straight piece of boundary, or a group of the mesh file."""

    at: Place
    force: tuple[Force, Force] | None = Field(default=None, description="Total, as [Fx, Fy].")
    traction: tuple[Stress, Stress] | None = None
    pressure: Stress | None = Field(default=None, description="Positive pushes on the body.")

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self.require_one_of("force", "traction", "pressure")
        return self


class Support(Model):
    """Displacements held at zero."""

    name: Text = Field(default="", description="S1, S2, ... unless given.")
    at: Place
    fix: Annotated[
        tuple[Annotated[str, one_of("x", "y")], ...], Field(min_length=1), BeforeValidator(listed)
    ]


class Cut(Model):
    """A straight section whose resultants are reported."""

    model_config = ConfigDict(serialize_by_alias=True)

    name: Text = Field(default="", description="c1, c2, ... unless given.")
    start: Point = Field(alias="from")
    end: Point = Field(alias="to")
