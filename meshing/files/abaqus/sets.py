"""Node sets and element sets, each in the scope of the instance or assembly that defines it."""

from dataclasses import dataclass, field

import numpy as np

from meshing.errors import MeshingError
from meshing.files.abaqus.cards import Card, numbers, padded, words
from meshing.files.abaqus.elements import Elements
from meshing.files.abaqus.labels import Scope, Scopes, is_label
from meshing.files.raw import Array


def no_keys() -> Array:
    return np.empty(0, dtype=np.int64)


@dataclass
class Named:
    """All that one name stands for in one scope. Abaqus keeps sets and surfaces apart."""

    name: str
    sets: dict[str, Array] = field(default_factory=dict)  # by "nset" and "elset"
    surfaces: list[Card] = field(default_factory=list)
    fault: str = ""  # why it cannot be read, which matters only to a case that names it


class Sets:
    """Every set of a deck, as keys of nodes and elements that exist."""

    def __init__(self, scopes: Scopes, nodes: Array, blocks: list[Elements]) -> None:
        self.scopes, self.blocks = scopes, blocks
        self.names: dict[Scope, dict[str, Named]] = {scope: {} for scope in scopes.all}
        self.stale: dict[str, None] = {}
        elements = np.concatenate([no_keys(), *(block.keys for block in blocks)])
        self._defined = {"nset": np.sort(nodes), "elset": np.sort(elements)}

    def entry(self, scope: Scope, name: str) -> Named:
        return self.names[scope].setdefault(name.lower(), Named(name))

    def extend(self, scope: Scope, kind: str, name: str, keys: Array) -> None:
        sets = self.entry(scope, name).sets
        sets[kind] = np.union1d(sets.get(kind, no_keys()), self.existing(kind, keys, name))

    def existing(self, kind: str, keys: Array, name: str) -> Array:
        """The keys that are defined. A set may have outlived some of its members."""
        known = np.isin(keys, self._defined[kind])
        if not known.all():
            self.stale[name] = None
        return np.asarray(keys[known])

    def read(self, card: Card, scope: Scope) -> None:
        name = card.required(card.keyword)
        try:
            keys = self._members(card, scope)
        except MeshingError as error:
            keys, self.entry(scope, name).fault = no_keys(), str(error)
        self.extend(scope, card.keyword, name, keys)

    def _members(self, card: Card, scope: Scope) -> Array:
        if instance := card.options.get("instance"):
            if instance.lower() not in self.scopes.instances:
                raise MeshingError(f"the instance {instance!r} is used but not defined")
            scope = self.scopes.instances[instance.lower()]
        if card.keyword == "nset" and "elset" in card.options:
            names = [card.required("elset"), *words(card.data)]
            elements = self.find("elset", names, scope)
            used = [block.nodes[np.isin(block.keys, elements)].ravel() for block in self.blocks]
            return np.intersect1d(np.concatenate([no_keys(), *used]), self._defined["nset"])
        if "generate" in card.options:
            return self._generated(self.scopes.with_keys(card, scope), scope)
        return self.find(card.keyword, words(card.data), scope)

    def _generated(self, card: Card, scope: Scope) -> Array:
        rows = scope.keys(padded(*numbers(card), 3), card)
        defined, found = self._defined[card.keyword], [no_keys()]
        for first, last, step in rows.tolist():
            if last < first:
                raise MeshingError(f"a range of {card.title}, generate ends before it starts")
            inside = defined[defined.searchsorted(first) : defined.searchsorted(last, "right")]
            found.append(inside[(inside - first) % max(step - scope.base, 1) == 0])
        return np.concatenate(found)

    def find(self, kind: str, members: list[str], scope: Scope) -> Array:
        """The keys of members given as numbers, as sets, or as either after `Instance.`."""
        labels = np.array(list(filter(is_label, members)), dtype=np.int64) + scope.base
        named = [self._named(kind, word, scope) for word in set(members) if not is_label(word)]
        return np.concatenate([labels, *named])

    def _named(self, kind: str, word: str, scope: Scope) -> Array:
        def holding(scopes: list[Scope], name: str) -> list[Named]:
            entries = (self.names[each].get(name.lower()) for each in scopes)
            return [entry for entry in entries if entry and kind in entry.sets]

        owner, member = self.scopes.split(word)
        if owner and is_label(member):
            return np.array([owner.base + int(member)])
        found = holding([scope], word)
        if not found and (owner or not scope.base):
            found = holding([owner] if owner else self.scopes.all, member)
        if len(found) != 1:
            why = "is in several instances" if found else "is used but not defined"
            raise MeshingError(f"the set {word[:80]!r} {why}")
        if found[0].fault:
            raise MeshingError(found[0].fault)
        return found[0].sets[kind]
