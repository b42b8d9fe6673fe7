"""The resultants on the straight sections that a case names."""

import numpy as np

from anchorage.model.loading import Loading
from anchorage.results import CutForces
from fem.arrays import length
from fem.profiles import Profiles


def cuts(loading: Loading) -> tuple[CutForces, ...]:
    wanted = loading.model.case.cuts
    if not wanted:
        return ()
    starts, ends = np.array([[each.start, each.end] for each in wanted]).transpose(1, 0, 2)
    normal, shear = (Profiles.across(loading.field, starts, ends, shear=s) for s in (False, True))
    spans = normal.spans
    force = normal.total(spans.force)
    moment = normal.total(spans.moment) - force * length(ends - starts) / 2
    table = [
        force,
        shear.total(shear.spans.force),
        moment,
        normal.total(spans.force * spans.tensile),
    ]
    return tuple(
        CutForces(name=each.name, normal=n, shear=v, moment=m, tension=t)
        for each, (n, v, m, t) in zip(wanted, np.transpose(table).tolist(), strict=True)
    )
