"""The cards of a Nastran deck, in small, large or free field, with its includes."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from meshing.errors import MeshingError
from meshing.files.raw import MAX_MESH_BYTES, Version, version_of

_BULK = re.compile(r"(?im)^[ \t]*BEGIN[ \t]+BULK[ \t]*$")
_END = re.compile(r"(?im)^[ \t]*ENDDATA")
_INCLUDE = re.compile(r"""(?im)^[ \t]*INCLUDE\b\s*('[^']*'|"[^"]*"|\S*)""")
_SHORT_EXPONENT = re.compile(r"(?<=[\d.])(?=[+-])")
_MOST_INCLUDES = 1000


@dataclass
class Card:
    """A card's name, and the fields that follow it on all its lines, without the markers."""

    name: str
    fields: list[str] = field(default_factory=list)

    def text(self, place: int) -> str:
        return self.fields[place] if place < len(self.fields) else ""

    def whole(self, place: int, default: int = 0) -> int:
        if not re.fullmatch(r"([+-]?[0-9]{1,16})?", self.text(place)):
            raise self._unreadable(place, "a whole number")
        return int(self.text(place) or default)

    def real(self, place: int) -> float:
        """A number, whose exponent may be written as in 1.5+3, 1.5E3 or 1.5D3."""
        try:
            return float(_SHORT_EXPONENT.sub("E", self.text(place).replace("D", "E")) or 0)
        except ValueError:
            raise self._unreadable(place, "a number") from None

    def _unreadable(self, place: int, wanted: str) -> MeshingError:
        return MeshingError(
            f"{self.name} {self.text(0)[:16]!r} has {self.text(place)[:16]!r} in place of {wanted}",
            "Keep each field in its 8 or 16 columns, or separate the fields with commas.",
        )


@dataclass
class Deck:
    """The bulk data of a file, and of those that it includes from within `folder`."""

    folder: Path
    included: dict[Path, Version] = field(default_factory=dict)
    sizes: list[int] = field(default_factory=list)  # of each include, as often as it is read
    ended: bool = False

    def bulk(self, data: bytes, within: tuple[Path, ...]) -> str:
        """A file's bulk data. `within` is the chain of files that include it, then itself."""
        encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
        text = re.sub(r"\r\n?", "\n", data.decode(encoding, errors="replace"))
        text = re.sub(r"(?m)(?:\$|^[ \t]*(?:#|//)).*", "", text)
        text, *after = _END.split(_BULK.split(text, maxsplit=1)[-1], maxsplit=1)
        self.ended |= bool(after)
        return _INCLUDE.sub(lambda found: self._include(found[1], within), text)

    def _include(self, quoted: str, within: tuple[Path, ...]) -> str:
        name = re.sub(r"\s*\n\s*|\0", "", quoted.strip("'\"")).replace("\\", "/")
        what = f"INCLUDE {name[:200]!r}"
        places = [(folder / name).resolve() for folder in (self.folder, within[-1].parent)]
        if not (inside := [path for path in places if path.is_relative_to(self.folder)]):
            raise MeshingError(f"{what} is outside the mesh's folder", "Move it into that folder.")
        if (path := next(filter(Path.is_file, inside), None)) is None:
            raise MeshingError(f"{what} is not found", "Put it in the mesh's folder.")
        if path in within:
            raise MeshingError(f"{what} includes itself")
        if len(within) > 50 or len(self.sizes) >= _MOST_INCLUDES:
            raise MeshingError(f"{what} is past the limit of {_MOST_INCLUDES} includes, 50 deep")
        self.sizes.append(path.stat().st_size)
        if sum(self.sizes) > MAX_MESH_BYTES:
            raise MeshingError(f"{what} takes it past the limit of {MAX_MESH_BYTES >> 30} GiB")
        self.included[path] = version_of(path)
        return self.bulk(path.read_bytes(), (*within, path))


def cards(text: str) -> list[Card]:
    found: list[Card] = []
    awaited: dict[str, Card] = {}  # a marked continuation need not follow its card
    card, last = Card(""), ""
    for line in filter(str.strip, text.upper().split("\n")):
        first, fields, marker = _fields(line)
        if first and first[0] not in "+*":
            card = Card(first.rstrip("* "))
            found.append(card)
        elif first[1:] and first[1:] != last:
            card = awaited.get(first[1:], card)
        card.fields += fields
        if last := marker[1:]:
            awaited[last] = card
    return found


def _fields(line: str) -> tuple[str, list[str], str]:
    """A line's name or opening marker, its data fields, and its closing marker."""
    if "," in line[:80]:
        first, *words = (word.strip() for word in line.split(","))
        count = 4 if "*" in first else 8
        if len(words) > count + 1 and not words[count].startswith(("+", "*")):
            return first, words, ""  # the whole card on one long line
        words += [""] * (count + 1)
        return first, words[:count], words[count]
    line = line.expandtabs(8)
    width = 16 if "*" in line[:8] else 8
    words = [line[start : start + width].strip() for start in range(8, 72, width)]
    return line[:8].strip(), words, line[72:80].strip()
