"""Node and element numbers. Each instance numbers its own, so each is given a range of keys."""

import re
from dataclasses import dataclass, field

import numpy as np

from meshing.errors import MeshingError
from meshing.files.abaqus.cards import Card
from meshing.files.raw import Array

RANGE = 10**10  # Abaqus allows nine digits


@dataclass(eq=False)
class Scope:
    """An instance, or the assembly, which has no name and stands also for a flat deck."""

    name: str
    base: int
    cards: list[Card] = field(default_factory=list)
    placing: Card | None = None

    def keys(self, labels: Array, card: Card) -> Array:
        """The keys of these numbers. In the assembly they may be the keys of any instance."""
        wrong = (labels < 0) | (labels % 1 != 0) | (labels >= (RANGE if self.base else 2**53))
        if wrong.any():
            cause = f"{card.title} has {labels[wrong][0]:g} as a node or element number"
            raise MeshingError(cause)
        return labels.astype(np.int64) + self.base


class Scopes:
    """The assembly and its instances."""

    def __init__(self) -> None:
        self.assembly, self.assembly_name = Scope("", 0), ""
        self.instances: dict[str, Scope] = {}

    @property
    def all(self) -> list[Scope]:
        return [self.assembly, *self.instances.values()]

    def add(self, name: str) -> Scope:
        if name.lower() in self.instances:
            raise MeshingError(f"the instance {name!r} is defined twice", "Rename one.")
        scope = self.instances[name.lower()] = Scope(name, RANGE * (len(self.instances) + 1))
        return scope

    def split(self, word: str) -> tuple[Scope | None, str]:
        """The scope that `Instance.Member` or `Assembly.Instance.Member` names, and the member."""
        owner, _, rest = word.partition(".")
        if rest and owner.lower() in self.instances:
            return self.instances[owner.lower()], rest
        if rest and owner.lower() == self.assembly_name.lower():
            owner, _, member = rest.partition(".")
            if member and owner.lower() in self.instances:
                return self.instances[owner.lower()], member
            return self.assembly, rest
        return None, word

    def with_keys(self, card: Card, scope: Scope) -> Card:
        """An assembly's card with each `Instance.7` replaced by its key."""

        def key(match: re.Match[str]) -> str:
            owner, label = self.split(match[0].replace('"', ""))
            return str(owner.base + int(label)) if owner and is_label(label) else match[0]

        if scope.base or not self.instances:
            return card
        return card._replace(data=re.sub(r'(?:"[^"]*"|[^,\s"])+', key, card.data))

    def label(self, key: int) -> str:
        """A key as the deck would write it."""
        place, number = divmod(int(key), RANGE)
        return f"{self.all[place].name}.{number}" if 0 < place < len(self.all) else str(key)


def is_label(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= 10
