"""Read a deck: its instances, then their nodes and elements, then the sets that refer to them."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from meshing.errors import MeshingError, damaged
from meshing.files.abaqus.cards import Card, numbers, padded, read_cards
from meshing.files.abaqus.coordinates import global_points, placed
from meshing.files.abaqus.elements import Elements, read_elements
from meshing.files.abaqus.groups import add_groups
from meshing.files.abaqus.includes import Includes, decoded
from meshing.files.abaqus.keywords import NOT_APPLIED
from meshing.files.abaqus.labels import Scope, Scopes
from meshing.files.abaqus.sets import Sets, no_keys
from meshing.files.raw import Array, RawMesh


@dataclass
class _Mesh:
    """The nodes and elements of all the scopes."""

    nodes: list[Array] = field(default_factory=lambda: [no_keys()])
    points: list[Array] = field(default_factory=lambda: [np.empty((0, 3))])
    blocks: list[Elements] = field(default_factory=list)
    made: dict[tuple[Scope, int], Array] = field(default_factory=dict)  # the keys of each card

    def read(self, scope: Scope, scopes: Scopes) -> None:
        system = None
        for place, card in enumerate(scope.cards):
            if card.keyword == "system":
                system = card
            elif card.keyword == "node":
                table = padded(*numbers(card), 4)
                points = global_points(table[:, 1:], card, system)
                self.points.append(placed(points, scope.placing) if scope.placing else points)
                self.nodes.append(scope.keys(table[:, 0], card))
                self.made[scope, place] = self.nodes[-1]
            elif card.keyword == "element":
                self.blocks.append(read_elements(scopes.with_keys(card, scope), scope))
                self.made[scope, place] = self.blocks[-1].keys


def read_inp(data: bytes, path: Path) -> RawMesh:
    """Read the deck `data`, which is the file at the resolved `path`."""
    includes = Includes(path)
    cards = read_cards(decoded(data), path, includes)
    _check_complete(cards)
    scopes, mesh = _scopes(cards), _Mesh()
    for scope in scopes.all:
        mesh.read(scope, scopes)
    nodes = np.concatenate(mesh.nodes)
    _check_numbers(nodes, mesh.blocks, scopes)
    order = np.argsort(nodes)
    nodes, raw = nodes[order], RawMesh(np.vstack(mesh.points)[order], included=includes.versions)
    for block in mesh.blocks:
        raw.add_cells(block.kind, np.searchsorted(nodes, block.nodes))
    if not raw.cells:
        mend = "Mesh the elevation with CPS3, CPS4, CPS6 or CPS8. Gmsh needs a physical surface."
        raise MeshingError("the deck holds no triangles or quadrilaterals", mend)
    sets = _sets(scopes, mesh, nodes)
    add_groups(raw, sets, nodes)
    raw.warnings += _left_out(cards, mesh.blocks, sets)
    return raw


def _check_complete(cards: list[Card]) -> None:
    keywords = Counter(card.keyword for card in cards)
    for opening in ("part", "instance", "assembly"):
        if keywords[opening] != keywords[f"end{opening}"]:
            name = opening.capitalize()
            raise MeshingError(f"a *{name} or its *End {name} is missing", "Export it again.")
    if cards and cards[-1].keyword == "node":
        counts = numbers(cards[-1])[1]
        if len(counts) > 1 and counts[-1] < counts[-2] and not cards[-1].data.endswith("\n"):
            raise damaged("the last line of *Node is incomplete")


def _scopes(cards: list[Card]) -> Scopes:
    """Share the cards among the assembly and its instances. With none, parts stand as they are."""
    scopes, parts = Scopes(), dict[str, list[Card]]()
    instanced = any(card.keyword == "instance" for card in cards)
    inside, own = "", scopes.assembly.cards
    for card in cards:
        if card.keyword == "assembly":
            scopes.assembly_name = card.options.get("name", "")
        elif card.keyword in ("part", "instance"):
            if inside:
                raise MeshingError(f"*End {inside.capitalize()} is missing before {card.title}")
            inside, name = card.keyword, card.required("name")
            if inside == "instance":
                scope = scopes.add(name)
                own, scope.placing = scope.cards, card
            elif name.lower() in parts:
                raise MeshingError(f"the part {name!r} is defined twice", "Rename one.")
            else:
                own = parts[name.lower()] = [] if instanced else scopes.add(name).cards
        elif card.keyword == f"end{inside}" and inside:
            inside, own = "", scopes.assembly.cards
        else:
            own.append(card)
    for scope in scopes.all:
        if scope.placing and (part := scope.placing.options.get("part")):
            if part.lower() not in parts:
                raise MeshingError(f"the part {part!r} is used but not defined")
            scope.cards[:0] = parts[part.lower()]
    return scopes


def _check_numbers(nodes: Array, blocks: list[Elements], scopes: Scopes) -> None:
    elements = np.concatenate([no_keys(), *(block.keys for block in blocks)])
    for what, keys in (("node", nodes), ("element", elements)):
        found, uses = np.unique(keys, return_counts=True)
        if (uses > 1).any():
            cause = f"{what} {scopes.label(found[uses.argmax()])} is defined twice"
            raise MeshingError(cause, "Renumber one of them.")
    used = np.concatenate([no_keys(), *(b.nodes.ravel() for b in blocks if b.kind != "vertex")])
    if len(missing := used[~np.isin(used, nodes)]):
        cause = f"node {scopes.label(missing[0])} is used but not defined"
        raise MeshingError(cause, "Add it under *Node.")


def _sets(scopes: Scopes, mesh: _Mesh, nodes: Array) -> Sets:
    """Sets are made in the deck's order, since one takes another as it then stands."""
    sets = Sets(scopes, nodes, mesh.blocks)
    for scope in (*scopes.instances.values(), scopes.assembly):
        for place, card in enumerate(scope.cards):
            if card.keyword in ("nset", "elset"):
                sets.read(card, scope)
            elif card.keyword == "surface":
                sets.entry(scope, card.required("name")).surfaces.append(card)
            elif card.keyword in ("node", "element"):
                kind = "nset" if card.keyword == "node" else "elset"
                if name := card.options.get(kind):
                    sets.extend(scope, kind, name, mesh.made[scope, place])
    return sets


def _left_out(cards: list[Card], blocks: list[Elements], sets: Sets) -> list[str]:
    """Warnings of what the deck has and the model will not."""
    keywords = {card.keyword for card in cards}
    counts = Counter[str]()
    for block in blocks:
        # Meshers mark edges with trusses, which are real bars only if they are given a section.
        marker = block.type.startswith(("T2D", "T3D", "C1D")) and "solidsection" not in keywords
        if not block.corners and not marker:
            counts[block.type] += len(block.keys)
    found = [f"{name} elements are left out: {count}" for name, count in counts.items() if count]
    found += [f"*{name} is not applied" for key, name in NOT_APPLIED.items() if key in keywords]
    if sets.stale:
        names = ", ".join(map(repr, list(sets.stale)[:10]))
        found.append(f"members that the deck does not define were dropped from {names}")
    return found
