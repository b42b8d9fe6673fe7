"""Nastran bulk data. Only the mesh is read, and its groups are the property numbers.

meshio ignores coordinate systems and includes, and misreads continuations and optional fields.
"""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from meshing.errors import MeshingError, three_dimensional
from meshing.files.nastran_cards import Card, Deck, cards
from meshing.files.nastran_grids import Grids
from meshing.files.raw import CELL_NODES, Array, RawMesh, indices_of

_SUFFIXES = (".bdf", ".nas", ".fem", ".blk", ".bulk")
_SIGNS = re.compile(rb"(?im)^[ \t]*(?:GRID[*, \t]|BEGIN[ \t]+BULK|CEND\b|ENDDATA|INCLUDE\s)")
# The number of corners, and the greatest number of nodes.
_CELLS = {
    **dict.fromkeys(["CBAR", "CBEAM", "CROD", "CTUBE"], (2, 2)),
    **dict.fromkeys(["CTRIA3", "CTRIAR", "CPLSTS3", "CPLSTN3"], (3, 3)),
    **dict.fromkeys(["CTRIA6", "CPLSTS6", "CPLSTN6"], (3, 6)),
    **dict.fromkeys(["CQUAD4", "CQUADR", "CPLSTS4", "CPLSTN4"], (4, 4)),
    **dict.fromkeys(["CQUAD8", "CPLSTS8", "CPLSTN8"], (4, 8)),
    **dict.fromkeys(["CQUAD", "CQUAD9"], (4, 9)),
}
_KINDS = {2: "line"} | {count: kind for kind, count in CELL_NODES.items()}
_SOLID = re.compile(r"CTETRA|CHEX|CPENT|CPYRA")
# Other surface elements, and whatever generates, repeats or moves a mesh.
_UNSUPPORTED = re.compile(
    r"CTRI|CTRA|CTRM|CTRP|CTAX|CTPS|CQUA|CQD|CQAX|CQPS|CSHEAR|CRAC|CCONE|CGEN|EGRID|GRID.|BEGIN|="
    r"|SE(BULK|LOC|MPLN)|INSTNCE|RELOC"
)
_LEFT_OUT = re.compile(
    r"(CBAR|CBEAM3?|CBEND|CROD|CTUBE|CONROD|CELAS\d|CBUSH(\dD)?|CDAMP\d|CVISC|CGAP|CWELD|CFAST"
    r"|CMASS\d|CONM\d|RBE\d|RBAR1?|RROD|RSPLINE|RTRPLT|MPC|GENEL)"
)


def is_nastran(data: bytes, path: Path) -> bool:
    """Tecplot also uses .dat, so such a file is judged by what it holds."""
    suffix = path.suffix.lower()
    return suffix in _SUFFIXES or (suffix == ".dat" and bool(_SIGNS.search(data)))


def read_nastran(data: bytes, path: Path) -> RawMesh:
    deck = Deck(path.parent)
    by_name: dict[str, list[Card]] = defaultdict(list)
    for card in cards(deck.bulk(data, (path,))):
        by_name[card.name].append(card)
    for name in by_name:
        _check(name)
    with np.errstate(all="ignore"):  # coordinates that overflow are refused later
        grids = Grids(by_name)
        raw = RawMesh(grids.places(np.arange(len(grids.labels))))
    raw.included = deck.included
    for name in filter(by_name.__contains__, _CELLS):
        _add_cells(raw, grids.labels, by_name[name])
    left_out = sorted(filter(_LEFT_OUT.fullmatch, by_name))
    if left_out and not data.startswith(b"$ Created by Gmsh"):  # whose bars only mark curves
        raw.warnings.append(f"only plane elements are solved, and not {', '.join(left_out)}")
    if not deck.ended:
        raw.warnings.append("the deck has no ENDDATA, so it may have been cut short")
    return raw


def _check(name: str) -> None:
    """Refuse a card that would add to the mesh or move it, and that cannot be read."""
    word, *rest = name.replace("*", " ").split() or [""]
    if _SOLID.match(word):
        raise three_dimensional(f"it has {word[:8]!r} elements")
    if word in (*_CELLS, "GRID", "GRDSET") or word.startswith("CORD"):
        if rest:
            raise MeshingError(
                f"the fields of a {word[:8]!r} card are not in their columns",
                "Give each field 8 columns, or separate the fields with commas.",
            )
    elif _UNSUPPORTED.match(word):
        raise MeshingError(
            f"the card {name[:16]!r} is not supported",
            "List each GRID, and each CTRIA3, CTRIA6, CQUAD4 or CQUAD8, in one bulk data section.",
        )


def _add_cells(raw: RawMesh, labels: Array, own: list[Card]) -> None:
    """Add the cards of one name. An element with no middle nodes at all is linear."""
    name = own[0].name
    corners, most = _CELLS[name]
    table = np.array([[card.whole(place) for place in range(2 + most)] for card in own])
    groups = np.where(table[:, 1] == 0, table[:, 0], table[:, 1])  # Nastran's default
    given = table[:, 2:] != 0
    counts = given.sum(axis=1)
    whole = np.isin(counts, (corners, 2 * corners, most)) & (given.cumprod(axis=1).sum(1) == counts)
    if not whole.all():
        raise MeshingError(
            f"{name} {table[~whole][0, 0]} lacks some of its nodes",
            "Give every corner, and either all the middle nodes or none.",
        )
    for count in np.unique(counts).tolist():
        nodes = indices_of(labels, table[counts == count, 2 : 2 + count], "GRID")
        raw.add_cells(_KINDS[count], nodes)
        numbers = np.abs(groups[counts == count])
        for number in np.unique(numbers).tolist():
            raw.add_to_numbered_group(number, "", _KINDS[count], nodes[numbers == number])
