"""Element types, and the rows of an *Element card."""

import re
from typing import NamedTuple

import numpy as np

from meshing.errors import MeshingError, three_dimensional
from meshing.files.abaqus.cards import Card, numbers, padded
from meshing.files.abaqus.labels import Scope
from meshing.files.raw import CELL_NODES, Array

_PLANE = re.compile(r"(?:CPS|CPEG?|M3D|D?S|DC2D|STRI)([34689])")
_LINE = re.compile(r"(?:T[23]D|C1D|R2D|RB[23]D|FRAME)([23])|(?:B|PIPE)[23]([123])")
_DISCRETE = re.compile(r"MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN[23]D|JOINT|GAP|DCOUP")
_KINDS = {count: kind for kind, count in CELL_NODES.items()}


class Elements(NamedTuple):
    """The elements of one card, as keys. Masses, springs and the like are of kind `vertex`."""

    type: str
    kind: str
    keys: Array
    nodes: Array

    @property
    def corners(self) -> int:
        """The corners of a plane cell; 0 for any other element."""
        return 0 if self.kind not in CELL_NODES else 4 if self.kind.startswith("quad") else 3

    @property
    def is_shell(self) -> bool:
        return self.type.startswith(("S", "DS", "M3D"))


def read_elements(card: Card, scope: Scope) -> Elements:
    name = re.sub(r"\W", "", card.required("type").upper())
    if name.startswith(("C3D", "DC3D", "SC", "CSS")):
        raise three_dimensional(f"it has {name[:20]} elements")
    if plane := _PLANE.match(name):
        kind, table = _KINDS[int(plane[1])], _cell_rows(card, int(plane[1]))
    elif line := _LINE.match(name):
        three = line[2] == "2" or (line[1] == "3" and not name.startswith("FRAME"))
        kind, table = "line", padded(*numbers(card), 4 if three else 3)
    elif _DISCRETE.match(name):
        kind, table = "vertex", padded(*numbers(card), 3)
    else:
        what = "axisymmetric elements" if "AX" in name else "elements"
        cause = f"{what} of type {name[:20]} are not supported"
        raise MeshingError(cause, "Use CPS3, CPS4, CPS6 or CPS8.")
    table = scope.keys(table, card)
    return Elements(name[:20], kind, table[:, 0], table[:, 1:])


def _cell_rows(card: Card, nodes: int) -> Array:
    """A row for each cell. It may run over several lines, but must end where a line does."""
    values, counts = numbers(card)
    starts = np.arange(0, len(values), nodes + 1)
    if not (whole := np.isin(starts + nodes + 1, counts.cumsum())).all():
        label = values[starts[whole.argmin()]]
        cause = f"element {label:.0f} does not have the {nodes} nodes of its type"
        raise MeshingError(cause, "Check its line, and the type on the *Element line.")
    return values.reshape(-1, nodes + 1)
