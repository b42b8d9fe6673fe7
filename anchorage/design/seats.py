"""The concrete that each plate sits on."""

from typing import NamedTuple

import numpy as np

from anchorage.case import Anchor
from anchorage.model import Model


class PlateSeat(NamedTuple):
    thickness: float  # the greatest under the plate
    least_thickness: float
    breadth: float  # the plate's, across the thickness
    area: float  # on which it bears


def seat_of(model: Model, anchor: Anchor) -> PlateSeat:
    """A thinner band that the plate spans, as it does a duct, does not narrow the plate."""
    strip = model.places.plates[anchor.name]
    order = np.argsort(strip.points[:, 0, 1])
    thickness, heights = (
        model.body.thickness[strip.elements][order],
        strip.weights.sum(axis=1)[order],
    )
    spanned = np.minimum(
        np.maximum.accumulate(thickness), np.maximum.accumulate(thickness[::-1])[::-1]
    )
    given = anchor.breadth or (anchor.plate_width if anchor.diameter else None)
    bearing = thickness if given is None else np.minimum(given, spanned)
    area = anchor.plate_width * np.average(bearing, weights=heights)
    return PlateSeat(float(spanned.max()), float(spanned.min()), float(bearing.max()), float(area))
