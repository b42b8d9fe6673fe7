"""A prismatic continuous beam with a tendon, by the theorem of three moments.

Eccentricity is positive above the centroid, loads are positive downward, and sagging is positive.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from classical.arguments import Floats, finite, positive

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # exact for the cubics met here


class TendonPoint(NamedTuple):
    """With `e_mid`, the piece that ends here is the parabola that has it at its middle."""

    x: float
    e: float
    e_mid: float | None = None


class BeamMoments(NamedTuple):
    eccentricity: Floats
    primary: Floats
    secondary: Floats
    loads: Floats
    total: Floats
    pressure_line: Floats


def continuous_beam(
    x: ArrayLike,
    spans: Sequence[float],
    prestress: float,
    tendon: Sequence[Sequence[float | None]],
    uniform_loads: Sequence[Sequence[float]] = (),
    point_loads: Sequence[Sequence[float]] = (),
) -> BeamMoments:
    """The moments in a prismatic continuous beam with a tendon, by the theorem of three moments.

    The primary moment is P e. The secondary moment comes from the reactions that hold the
    prestressed beam on its supports, so it is linear between them. Eccentricity is positive above
    the centroid, loads are positive downward, and sagging is positive.

    Args:
        x: Where the moments are wanted, measured from the first support: a number or an array.
        spans: The lengths of the spans, in order.
        prestress: P, the tendon's force, the same all along.
        tendon: Points (x, e) or (x, e, e_mid) from one end of the beam to the other. The piece that
            ends at a point is straight, or else the parabola with `e_mid` at its middle.
        uniform_loads: Each (intensity, from, to).
        point_loads: Each (force, x).

    Returns:
        A named tuple of arrays in the shape of `x`: the tendon's `eccentricity`; the `primary`,
        `secondary` and `loads` moments; their `total`; and the `pressure_line`, total / P.

    Raises:
        ValueError: If P or a span is not positive, a load or an x is off the beam, a uniform load
            ends before it starts, or the tendon does not run the whole beam in order of rising x or
            has an `e_mid` on its first point.

    Example:
        Over the middle of two equal spans, a uniform load gives -w L^2 / 8. A straight tendon gives
        P e, and a secondary moment of -1.5 P e.

        >>> tendon = [(0, -0.1), (20, -0.1)]
        >>> found = continuous_beam(10, [10, 10], 500, tendon, uniform_loads=[(4, 0, 20)])
        >>> [round(float(m), 1) for m in (found.loads, found.primary, found.secondary, found.total)]
        [-50.0, -50.0, 75.0, -25.0]
    """
    positive(prestress=prestress, spans=len(spans))
    for span in spans:
        positive(span=span)
    supports = np.append(0, np.cumsum(spans, dtype=float))
    uniform, points = np.reshape(uniform_loads, (-1, 3)), np.reshape(point_loads, (-1, 2))
    x, profile = np.asarray(x, dtype=float), _Tendon.of(tendon, supports[-1])
    places = np.concatenate([uniform[:, 1:].ravel(), points[:, 1]])
    finite(loads=float(uniform.sum() + points.sum()))
    if np.any(uniform[:, 1] > uniform[:, 2]):
        raise ValueError("a uniform load ends before it starts")
    if not np.all(np.abs(np.append(places, x) / supports[-1] - 0.5) <= 0.5 + 1e-9):
        raise ValueError(f"every x must be on the beam, from 0 to {supports[-1]:g}")

    def simply_supported(at: Floats) -> Floats:
        def hogging(s: Floats) -> Floats:
            """The moment about s of the loads to its left."""
            start, end = (np.maximum(s[..., None] - uniform[:, k], 0) for k in (1, 2))
            return np.asarray(
                (start**2 - end**2) @ uniform[:, 0] / 2
                + np.maximum(s[..., None] - points[:, 1], 0) @ points[:, 0]
            )

        return np.asarray(np.interp(at, supports, hogging(supports)) - hogging(at))

    def primary(at: Floats) -> Floats:
        return prestress * profile.at(at)

    breaks = np.unique(np.clip(np.concatenate([supports, profile.x, places]), 0, supports[-1]))
    secondary = np.interp(x, supports, _continuity(primary, supports, breaks))
    loads = simply_supported(x) + np.interp(
        x, supports, _continuity(simply_supported, supports, breaks)
    )
    total = primary(x) + secondary + loads
    return BeamMoments(profile.at(x), primary(x), secondary, loads, total, total / prestress)


def _continuity(free: Callable[[Floats], Floats], supports: Floats, breaks: Floats) -> Floats:
    """The support moments M that restore continuity to spans bent by the moment `free(x)`.

    At each inner support, between spans of lengths L and R,

        L M_before + 2 (L + R) M + R M_after = -6 integral(free(x) h(x) dx),

    where h falls linearly from 1 at that support to 0 at its neighbours. `free` must be at most
    quadratic between the sorted `breaks`, which include the supports, so that two Gauss points are
    exact. `supports` and the result are (spans + 1,), and M is zero at both ends.
    """
    at = (breaks[:-1, None] + np.diff(breaks)[:, None] * _GAUSS).ravel()
    areas, spans = free(at) * np.repeat(np.diff(breaks), 2) / 2, np.diff(supports)
    span = np.clip(np.searchsorted(supports, at) - 1, 0, len(spans) - 1)
    share = (at - supports[span]) / spans[span]
    kinks = (
        np.bincount(span, areas * share, len(spans))[:-1]
        + np.bincount(span, areas * (1 - share), len(spans))[1:]
    )
    inner = np.diag(spans[1:-1], 1)[: len(kinks), : len(kinks)]
    flexibility = (np.diag(2 * (spans[:-1] + spans[1:])) + inner + inner.T) / 6
    return np.pad(np.linalg.solve(flexibility, -kinks), 1)


@dataclass(frozen=True, eq=False)
class _Tendon:
    x: Floats
    e: Floats
    rise: Floats  # of each piece's middle above its chord

    @classmethod
    def of(cls, tendon: Sequence[Sequence[float | None]], length: float) -> "_Tendon":
        points = [TendonPoint(*point) for point in tendon]  # type: ignore[arg-type]
        if len(points) < 2 or not all(a.x < b.x for a, b in pairwise(points)):
            raise ValueError("the tendon needs two or more points, in order of rising x")
        if max(abs(points[0].x), abs(points[-1].x - length)) > 1e-6 * length:
            raise ValueError(f"the tendon must run the whole beam, from x = 0 to {length:g}")
        if points[0].e_mid is not None:
            raise ValueError(
                "e_mid belongs to the point at which its piece ends, so not to the first"
            )
        rise = [0.0 if b.e_mid is None else b.e_mid - (a.e + b.e) / 2 for a, b in pairwise(points)]
        finite(eccentricity=sum(point.e for point in points) + sum(rise))
        return cls(
            np.array([p.x for p in points], float),
            np.array([p.e for p in points], float),
            np.array(rise),
        )

    def at(self, x: Floats) -> Floats:
        """The eccentricity at `x`, in its shape: chord + 4 rise u (1 - u) at u along a piece."""
        piece = np.clip(np.searchsorted(self.x, x) - 1, 0, len(self.rise) - 1)
        share = (x - self.x[piece]) / np.diff(self.x)[piece]
        return np.asarray(np.interp(x, self.x, self.e) + 4 * self.rise[piece] * share * (1 - share))
