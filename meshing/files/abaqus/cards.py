"""Split a deck into cards, each a keyword line with its data, and the data into fields."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from meshing.errors import MeshingError
from meshing.files.abaqus.includes import Includes
from meshing.files.abaqus.keywords import KEYWORDS, PARAMETERS, check_supported, in_full, squashed
from meshing.files.raw import Array

_COMMENT = re.compile(r"(?m)^[ \t]*\*\*.*\n?")
# After a comma the keyword line runs on, unless what follows is data.
_KEYWORD_LINE = re.compile(
    r"(?im)^[ \t]*\*((?:.*,[ \t]*\n(?=[ \t]*(?:[a-z][a-z ]*=|"
    r"(?:generate|internal|unsorted)[ \t]*(?:,|$))))*.*)\n?"
)


class Card(NamedTuple):
    keyword: str
    options: dict[str, str]
    data: str

    @property
    def title(self) -> str:
        return f"*{self.keyword.capitalize()}"

    def required(self, option: str) -> str:
        if not self.options.get(option):
            raise MeshingError(f"{self.title} has no {option}=", "Add it to the keyword line.")
        return self.options[option]


def read_cards(text: str, path: Path, includes: Includes) -> list[Card]:
    found: list[tuple[Card, list[str]]] = []
    for piece in _pieces(text, (path,), includes):
        if isinstance(piece, Card):
            found.append((piece, []))
        elif found:
            found[-1][1].append(piece)
    cards = [card._replace(data="\n".join(data)) for card, data in found]
    for card in cards:
        if card.keyword in PARAMETERS and (
            used := re.search(r"<\w+>", " ".join([*card.options.values(), card.data]))
        ):
            cause = f"*Parameter is not supported in the mesh: {card.title} uses {used[0][:40]}"
            raise MeshingError(cause, "Write the value, or use the .pes file that Abaqus makes.")
    return cards


def _pieces(text: str, chain: tuple[Path, ...], includes: Includes) -> Iterator[Card | str]:
    """Keyword lines and runs of data, in order, with each included file in its place."""
    before, *rest = _KEYWORD_LINE.split(_COMMENT.sub("", text))
    yield before
    for line, data in zip(rest[::2], rest[1::2], strict=True):
        card = _keyword_line(line)
        if card.keyword != "include":
            yield card
        if card.keyword == "include" or (card.keyword in PARAMETERS and "input" in card.options):
            path, included = includes.open(card.required("input"), chain)
            yield from _pieces(included, (*chain, path), includes)
        yield data


def _keyword_line(line: str) -> Card:
    first, *settings = re.findall(r'(?:"[^"]*"|[^,])+', line) or [""]
    keyword = in_full(squashed(first), KEYWORDS)
    options = {
        in_full(squashed(key), PARAMETERS.get(keyword, ())): value.strip().strip('"')
        for key, _, value in (setting.partition("=") for setting in settings)
        if key.strip()
    }
    check_supported(keyword, options)
    return Card(keyword, options, "")


def words(data: str) -> list[str]:
    """The names and numbers in some data, without their quotes."""
    if '"' in data:
        return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^,\s"])+', data)]
    return data.replace(",", " ").split()


def numbers(card: Card) -> tuple[Array, Array]:
    """All the numbers of a card, and how many each line has. An empty field is 0."""
    text = card.data.strip()
    if not text:
        return np.empty(0), np.empty(0, dtype=np.int64)
    text = re.sub(r",[ \t]*(?=,[, \t]*[^,\s])", ",0", re.sub(r"\n[ \t]*,", "\n0,", "\n" + text))
    if re.search(r"[dD]|[\d.][+-]", text):  # Fortran's 1.5D3 and 1.5+3
        text = re.sub(r"(?<=[\d.])(?:[dD]|(?=[+-]))(?=[+-]?\d)", "e", text)
    data = text.replace(",", " ").encode()
    try:
        values = np.array(data.split(), dtype=object).astype(float)
    except ValueError as error:
        field = str(error).partition(": b")[2][:40]
        raise MeshingError(f"{card.title} has {field} where a number should be") from None
    if not np.all(np.abs(values) < 1e18):
        raise MeshingError(f"{card.title} has a number that is too large, or not finite")
    letters = np.frombuffer(data, dtype=np.uint8)
    filled = letters > ord(" ")
    starts = np.flatnonzero(filled[1:] & ~filled[:-1])
    counts = np.bincount(np.searchsorted(np.flatnonzero(letters == ord("\n")), starts, "right"))
    return values, counts[counts > 0]


def padded(values: Array, counts: Array, width: int) -> Array:
    """The first `width` numbers of each line, shape (lines, width), with 0 for those left off."""
    columns = np.arange(width)
    present = columns < counts[:, None]
    table = np.zeros(present.shape)
    table[present] = values[((counts.cumsum() - counts)[:, None] + columns)[present]]
    return table
