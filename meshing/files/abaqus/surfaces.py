"""Surfaces, as the sides, cells or nodes that they stand for."""

import re
from collections import defaultdict
from functools import cached_property

import numpy as np

from meshing.errors import MeshingError
from meshing.files.abaqus.cards import Card, words
from meshing.files.abaqus.elements import Elements
from meshing.files.abaqus.keywords import PARAMETERS, in_full, squashed
from meshing.files.abaqus.labels import Scope
from meshing.files.abaqus.sets import Sets
from meshing.files.raw import Array, RawGroup


class Surfaces:
    """Reads *Surface cards into groups whose rows are node keys."""

    def __init__(self, sets: Sets) -> None:
        self._sets = sets

    def add(self, card: Card, scope: Scope, group: RawGroup) -> None:
        name = card.options["name"]
        kind = in_full(squashed(card.options.get("type", "element")), ("element", "node"))
        if others := [option for option in card.options if option not in PARAMETERS["surface"]]:
            raise MeshingError(f"*Surface with {others[0][:40]!r} is not supported")
        if kind not in ("element", "node"):
            raise MeshingError(f"*Surface of type {kind[:40]!r} is not supported")
        by_face = defaultdict(list)
        for member, *rest in filter(None, map(words, card.data.splitlines())):
            by_face[rest[0].upper() if rest and kind == "element" else ""].append(member)
        held = "nset" if kind == "node" else "elset"
        for face, members in by_face.items():
            keys = self._sets.existing(held, self._sets.find(held, members, scope), name)
            if kind == "node":
                group.node_sets.append(keys)
                continue
            for block in self._sets.blocks:
                if len(nodes := block.nodes[np.isin(block.keys, keys)]):
                    self._add_face(block._replace(nodes=nodes), face, group)

    def _add_face(self, block: Elements, face: str, group: RawGroup) -> None:
        whole = face in ("", "SPOS", "SNEG")
        if block.kind == "line" and whole:
            group.lines.append(block.nodes[:, [0, -1]])
        elif block.corners and block.is_shell and whole:
            group.cells.append(block.nodes[:, : block.corners])
            group.node_sets.append(block.nodes.ravel())
        elif block.corners and face in ("", "EDGE"):  # the sides that no other cell shares
            sides = _sides(block.nodes[:, : block.corners]).reshape(-1, 2)
            group.lines.append(sides[np.isin(_side_keys(sides), self._free)])
        elif re.fullmatch("[SE][1-4]", face) and int(face[1]) <= block.corners:
            group.lines.append(_sides(block.nodes[:, : block.corners])[:, int(face[1]) - 1])
        else:
            raise MeshingError(f"the face {face[:20]!r} of {block.type} elements is not supported")

    @cached_property
    def _free(self) -> Array:
        """The keys of the sides on the boundary. A cell that is stored twice counts once."""
        keys = []
        for corners in (3, 4):
            if parts := [b.nodes[:, :corners] for b in self._sets.blocks if b.corners == corners]:
                cells = np.vstack(parts)
                once = np.unique(np.sort(cells, axis=1), axis=0, return_index=True)[1]
                keys.append(_side_keys(_sides(cells[once]).reshape(-1, 2)))
        found, uses = np.unique(np.concatenate(keys), return_counts=True)
        return np.asarray(found[uses == 1])


def _sides(corners: Array) -> Array:
    """The ends of each side, shape (cells, corners, 2)."""
    return np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1)


def _side_keys(sides: Array) -> Array:
    return np.ascontiguousarray(np.sort(sides, axis=1)).view("V16").ravel()
