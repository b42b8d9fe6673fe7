"""The places of a Nastran deck's GRID points, which may be given in local coordinate systems."""

import numpy as np

from meshing.errors import MeshingError, damaged
from meshing.files.nastran_cards import Card
from meshing.files.raw import Array, indices_of


class Grids:
    """The points' `labels`, and their places in the basic system."""

    def __init__(self, cards: dict[str, list[Card]]) -> None:
        grids = cards.get("GRID", [])
        default = next((card.whole(1) for card in cards.get("GRDSET", [])), 0)
        labels = np.array([card.whole(0) for card in grids], dtype=np.int64)
        rows = np.array([[c.whole(1, default), c.real(2), c.real(3), c.real(4)] for c in grids])
        if not np.isfinite(rows).all():
            raise damaged("a coordinate is not a finite number")
        self.labels, first, same = np.unique(labels, return_index=True, return_inverse=True)
        rows = rows.reshape(-1, 4)
        if (differs := (rows != rows[first][same]).any(axis=1)).any():
            raise MeshingError(f"GRID {labels[differs][0]} is defined twice, at different places")
        self._system, self._local = rows[first, 0].astype(np.int64), rows[first, 1:]
        self._definitions = {
            card.whole(start): Card(name, card.fields[start:])
            for name, own in cards.items()
            if name.startswith("CORD")
            for card in own
            for start in ((0, 4) if name.startswith("CORD1") else (0,))  # it may define two
        }
        self._frames: dict[int, tuple[Array, Array]] = {}

    def places(self, chosen: Array, within: tuple[int, ...] = ()) -> Array:
        """Basic coordinates of the points at these indices. `within` are systems being defined."""
        points, systems = self._local[chosen], self._system[chosen]
        for system in np.unique(systems).tolist():
            points[systems == system] = self._basic(points[systems == system], system, within)
        return points

    def _basic(self, local: Array, system: int, within: tuple[int, ...]) -> Array:
        if system == 0:
            return local
        if system not in self._frames:
            self._frames[system] = self._frame(system, within)
        origin, axes = self._frames[system]
        radius, theta, phi = local[:, 0], np.radians(local[:, 1]), np.radians(local[:, 2])
        if self._definitions[system].name.endswith("C"):
            local = np.column_stack([radius * np.cos(theta), radius * np.sin(theta), local[:, 2]])
        elif self._definitions[system].name.endswith("S"):
            ring = radius * np.sin(theta)
            local = np.column_stack(
                [ring * np.cos(phi), ring * np.sin(phi), radius * np.cos(theta)]
            )
        return np.asarray(origin + local @ axes)

    def _frame(self, system: int, within: tuple[int, ...]) -> tuple[Array, Array]:
        """The origin and unit axes, from three points: the origin, one on z, and one in x-z."""
        what = f"coordinate system {system}"
        if (card := self._definitions.get(system)) is None:
            raise MeshingError(f"{what} is used but not defined", "Add its CORD card.")
        if system in within or len(within) > 100:
            raise MeshingError(f"{what} is defined in terms of itself")
        if card.name in ("CORD2R", "CORD2C", "CORD2S"):
            local = np.reshape([card.real(place) for place in range(2, 11)], (3, 3))
            origin, on_z, in_xz = self._basic(local, card.whole(1), (*within, system))
        elif card.name in ("CORD1R", "CORD1C", "CORD1S"):
            chosen = indices_of(self.labels, np.array([card.whole(n) for n in (1, 2, 3)]), "GRID")
            origin, on_z, in_xz = self.places(chosen, (*within, system))
        else:
            raise MeshingError(f"{card.name[:8]!r} is not supported", "Use CORD2R, C or S.")
        z = on_z - origin
        y = np.cross(z, in_xz - origin)
        if not np.linalg.norm(y) > 1e-9 * np.linalg.norm(z) * np.linalg.norm(in_xz - origin):
            raise MeshingError(f"the three points of {what} lie on one line")
        axes = np.array([np.cross(y, z), y, z])
        return origin, axes / np.linalg.norm(axes, axis=1, keepdims=True)
