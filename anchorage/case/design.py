"""The `design` block of a case file."""

import math
import re
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from anchorage.codes import CODES
from anchorage.codes.rules import Code, Strengths
from anchorage.hand_methods import METHODS
from anchorage.inputs.errors import brief
from anchorage.inputs.fields import POSITIVE, Model, Ratio, Stress, Units, measure, one_of, within
from anchorage.inputs.units import AREA, LENGTH, FaultError, parse_unit

FORCE_SOURCES = ("fe", *(method.id for method in METHODS if method.quantity == "bursting"))
# ASTM A615: the nominal area of each size, in square inches.
_US_AREAS = {
    2: 0.05,
    3: 0.11,
    4: 0.20,
    5: 0.31,
    6: 0.44,
    7: 0.60,
    8: 0.79,
    9: 1.00,
    10: 1.27,
    11: 1.56,
    14: 2.25,
    18: 4.00,
}
_DIAMETERS = (3, 60)  # millimetres


class Bar(NamedTuple):
    name: str
    diameter: float
    area: float


def _bar(value: Any) -> float | str:
    text = value.strip() if isinstance(value, str) else ""
    if found := re.fullmatch(r"(?:#|no\.?)\s*([0-9]{1,3})", text, re.IGNORECASE):
        if int(found[1]) not in _US_AREAS:
            sizes = ", ".join(map(str, _US_AREAS))
            raise FaultError(
                f"there is no US bar {brief(text)}", f"The sizes are {sizes}; or give a diameter."
            )
        return f"#{int(found[1])}"
    if found := re.fullmatch(r"[Øøφϕ⌀]\s*([0-9]{1,2})(?:\s*mm)?", text):
        value = f"{found[1]} mm"
    return measure(value, LENGTH)


_Strength = Annotated[Stress, POSITIVE]


class Design(Model):
    """How to turn the forces into steel."""

    method: Annotated[str, one_of(*CODES)]
    fy: _Strength = Field(description="The steel's yield stress.")
    fc: _Strength | None = Field(default=None, description="The concrete's strength at stressing.")
    bar: Annotated[float | str, BeforeValidator(_bar)] | None = Field(
        default=None, description='"#5", No. 5 or a diameter; #5 in inches or feet, else 16 mm.'
    )
    phi: Annotated[Ratio, within(lambda phi: 0.01 < phi <= 1, "above 0 and at most 1")] = 1.0
    load_factor: Annotated[Ratio, POSITIVE] | None = Field(
        default=None, description="1.2 for aashto-lrfd, else 1."
    )
    force_from: Annotated[str, one_of(*FORCE_SOURCES)] = "fe"
    fs: _Strength | None = Field(
        default=None, description="The steel's design stress, if not the method's."
    )
    ft: _Strength | None = Field(
        default=None, description="For guyon: the concrete's share, 180 psi."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.code.needs_fc and self.fc is None:
            raise FaultError(f"the {self.method} method needs fc", "Add the concrete's strength.")
        return self

    @property
    def code(self) -> Code:
        return CODES[self.method]

    @property
    def tendon_factor(self) -> float:
        return self.load_factor or self.code.load_factor

    def strengths(self, units: Units) -> Strengths:
        return Strengths(units, self.fy, self.fc or 0, self.ft)

    def bar_in(self, units: Units) -> Bar:
        """Raises `FaultError` for a diameter that no bar has."""
        imperial = parse_unit(units.length).name in ("in", "ft")
        size = (
            self.bar
            if self.bar is not None
            else "#5"
            if imperial
            else units.convert(16, "mm", LENGTH)
        )
        if isinstance(size, str):
            area = units.convert(_US_AREAS[int(size[1:])], "in2", AREA)
            return Bar(size, math.sqrt(4 * area / math.pi), area)
        millimetres = size * units.size(LENGTH) * 1000
        if not _DIAMETERS[0] <= millimetres <= _DIAMETERS[1]:
            raise FaultError(
                f"no bar is {size:g} {units.length} in diameter",
                'Write a US size as "#5", or a diameter as 16 mm.',
            )
        return Bar(f"{millimetres:.3g} mm", size, math.pi * size**2 / 4)
