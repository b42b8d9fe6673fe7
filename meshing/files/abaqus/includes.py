"""The text of a deck and of the files that it includes, which must be in its own folder."""

from pathlib import Path

from meshing.errors import MeshingError
from meshing.files.raw import MAX_MESH_BYTES, Version, version_of

MAX_INCLUDES = 1000
MAX_DEPTH = 20


def decoded(data: bytes) -> str:
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    return data.decode(encoding, errors="replace").replace("\r\n", "\n").replace("\r", "\n")


class Includes:
    """Opens included files, and records the version of each that was read."""

    def __init__(self, deck: Path) -> None:
        self.versions: dict[Path, Version] = {}
        self._folder = deck.parent
        self._count = self._bytes = 0

    def open(self, name: str, chain: tuple[Path, ...]) -> tuple[Path, str]:
        """The path and text of a file. `chain` runs from the deck to the file that asks for it."""
        path = self._find(name, chain[-1].parent)
        if path in chain:
            raise MeshingError(f"the included file {name!r} includes itself", "Break the loop.")
        self.versions.setdefault(path, version_of(path))
        self._count += 1
        self._bytes += path.stat().st_size
        if len(chain) > MAX_DEPTH or self._count > MAX_INCLUDES or self._bytes > MAX_MESH_BYTES:
            limits = f"{MAX_INCLUDES} files, {MAX_DEPTH} levels or {MAX_MESH_BYTES >> 30} GiB"
            raise MeshingError(f"its includes pass the limit of {limits}", "Join them into one.")
        try:
            return path, decoded(path.read_bytes())
        except OSError as error:
            cause = f"the included file {name!r} cannot be read ({error.strerror})"
            raise MeshingError(cause) from None

    def _find(self, name: str, beside: Path) -> Path:
        mend = "Put it in the mesh file's folder, and name it by a relative path."
        inside = False
        for folder in (self._folder, beside):  # Abaqus looks from the job's folder
            try:
                path = (folder / name.replace("\\", "/")).resolve()
                if path.is_relative_to(self._folder):
                    inside = True
                    if path.is_file():
                        return path
            except (OSError, ValueError, RuntimeError):  # a name too long, a NUL, a loop of links
                inside = True
        where = "is not found" if inside else "is outside the mesh file's folder"
        raise MeshingError(f"the included file {name[:200]!r} {where}", mend)
