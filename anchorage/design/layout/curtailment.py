"""How far each zone of straight bars is needed."""

from collections.abc import Iterator

import numpy as np

from anchorage.design.layout.moves import Zone
from anchorage.design.layout.needs import Requirement
from fem.arrays import Floats

_WORTH = 0.97  # of the steel: a change must save the rest
_MOST_CHANGES = 2


def curtailed(requirement: Requirement, zones: list[Zone]) -> dict[Zone, Floats]:
    """Each zone, with the levels between which the others cannot do without it.

    A zone may run on only because a neighbour is a bar short, so that is tried too.
    """
    if requirement.detailing.closed or not zones:
        return dict.fromkeys(zones, np.array([-np.inf, np.inf]))
    best = _needed(requirement, zones)
    for _ in range(_MOST_CHANGES * (len(zones) > 1)):
        options = (_needed(requirement, each) for each in _stronger(requirement, list(best)))
        other = min(options, key=lambda each: _steel(requirement, each), default=best)
        if _steel(requirement, other) > _WORTH * _steel(requirement, best):
            break
        best = other
    return best


def _steel(requirement: Requirement, needed: dict[Zone, Floats]) -> float:
    anchorage = np.array([-1, 1]) * requirement.detailing.anchorage_length
    return float(
        sum(
            zone.legs
            * np.diff(requirement.places.ends[zone.places].clip(*(limits + anchorage))).sum()
            for zone, limits in needed.items()
        )
    )


def _stronger(requirement: Requirement, zones: list[Zone]) -> Iterator[list[Zone]]:
    """The zones with a further bar in each layer, or a further layer, in one of the heaviest."""
    places, detailing = requirement.places, requirement.detailing
    most = detailing.most_legs(places.thickness)
    for zone in sorted(zones, key=lambda zone: -zone.legs * len(zone.places))[:2]:
        others = [each for each in zones if each != zone]
        taken = np.concatenate([each.places for each in others])
        spaced = zone if zone.first < zone.last else zone._replace(spacing=detailing.spacings[0])
        for new in (
            zone._replace(legs=zone.legs + 1 + detailing.axis),
            spaced._replace(first=zone.first - spaced.spacing),
            spaced._replace(last=zone.last + spaced.spacing),
        ):
            if (
                0 <= new.first <= new.last < len(most)
                and places.panel[new.first] == places.panel[new.last]
                and most[new.places].min() >= new.legs
                and np.abs(new.places[:, None] - taken).min() >= detailing.spacings[0]
            ):
                yield sorted([*others, new])


def _needed(requirement: Requirement, zones: list[Zone]) -> dict[Zone, Floats]:
    """The inner zones go first, so that the bars along the edges are the ones that run on."""
    at, levels, ties = requirement.places.at, requirement.levels, requirement.of_ties
    legs, crosses, serving = np.zeros(len(at)), requirement.crosses.copy(), ties.serving.copy()
    for zone in zones:
        legs[zone.places] = zone.legs
    allowed = requirement.stretches(legs).shortfall.max(axis=1).clip(0) + 1e-9
    tie_levels, every = np.array([tie.level for tie in requirement.ties]), np.unique(levels)
    needed, middle = {}, (at.min() + at.max()) / 2
    for zone in sorted(zones, key=lambda zone: round(abs(at[zone.places].mean() - middle), 9)):
        others = legs.copy()
        others[zone.places] = 0
        short = requirement.stretches(others, crosses).shortfall.max(axis=1) > allowed
        tied = serving[:, zone.places].any(axis=1) & (serving @ others < ties.legs)
        wanting = np.concatenate([levels[short], tie_levels[tied], _pulled(requirement, zone)])
        if not len(wanting):
            legs = others
            continue
        outside = (
            np.searchsorted(every, wanting.min()) - 1,
            np.searchsorted(every, wanting.max(), "right"),
        )
        low, high = needed[zone] = every[np.clip(outside, 0, len(every) - 1)]
        crosses[np.ix_((levels < low) | (levels > high), zone.places)] = False
        serving[np.ix_((tie_levels < low) | (tie_levels > high), zone.places)] = False
    return dict(sorted(needed.items()))


def _pulled(requirement: Requirement, zone: Zone) -> Floats:
    """Bars that keep the spacing cross wherever the demand beside them is near its most."""
    if not requirement.of_spacing.serving[:, zone.places].any():
        return np.empty(0)
    at, windows = requirement.places.at[zone.places], requirement.windows
    beside = (windows.low <= at.max()) & (windows.high > at.min())
    totals = np.sum(windows.force * beside, axis=1) * requirement.crosses[:, zone.places].any(
        axis=1
    )
    return np.asarray(requirement.levels[totals >= totals.max() / 2])
