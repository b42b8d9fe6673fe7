"""The beam-theory stresses on the far end that balance every other load."""

from dataclasses import dataclass

import numpy as np

from anchorage.model.load_kinds import LineLoad
from fem.arrays import Floats, Ints
from fem.loads import Strip, resultant
from fem.mesh import Body


@dataclass(frozen=True, eq=False)
class EndSection:
    """The far end as a stack of layers, one to each element side, from the bottom up."""

    strip: Strip
    x: float
    levels: Floats  # the layers' limits
    modulus: Floats
    thickness: Floats

    @classmethod
    def of(cls, body: Body, strip: Strip) -> "EndSection":
        ends = body.mesh.nodes[body.mesh.sides.nodes[strip.sides, :2]]
        order = np.argsort(ends[:, 0, 1])
        elements = strip.elements[order]
        levels = np.append(ends[order, 0, 1], ends[order[-1], 1, 1])
        return cls(strip, ends[0, 0, 0], levels, body.modulus[elements], body.thickness[elements])

    def balancing_load(self, forces: Floats, *, bends: bool) -> LineLoad:
        """What balances the nodal `forces`; if it `bends`, their moment and shear too."""
        points = self.strip.points
        stress = self.stress(forces, points[..., 0], points[..., 1], bends=bends)
        thickness = self.thickness[self._layer(points[..., 1])]
        return LineLoad(self.strip, stress[..., [0, 2]] * thickness[..., None])

    def stress(self, forces: Floats, x: Floats, y: Floats, *, bends: bool) -> Floats:
        """(f_x, f_y, f_xy) at the far end or beyond it. Plane sections stay plane."""
        rigidity, heights = self.modulus * self.thickness, np.diff(self.levels)
        axial = rigidity @ heights
        centroid = rigidity @ np.diff(self.levels**2) / 2 / axial
        arms = self.levels - centroid
        flexural = rigidity @ np.diff(arms**3) / 3
        along, across, moment = resultant(
            self.strip.mesh.nodes, forces, np.array([self.x, centroid])
        )
        if not bends:
            across = moment = 0.0
        layer, arm = self._layer(y), y - centroid
        curvature = (moment - across * (x - self.x)) / flexural
        f_x = self.modulus[layer] * (-along / axial + curvature * arm)
        below = np.append(0, np.cumsum(rigidity * np.diff(arms**2) / 2))
        first_moment = below[layer] + rigidity[layer] * (arm**2 - arms[layer] ** 2) / 2
        f_xy = across * first_moment / (flexural * self.thickness[layer])
        return np.stack([f_x, np.zeros_like(f_x), f_xy], axis=-1)

    def _layer(self, y: Floats) -> Ints:
        return np.clip(np.searchsorted(self.levels, y) - 1, 0, len(self.modulus) - 1)
