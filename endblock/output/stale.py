"""Tell our own untouched figures from a user's files, so that outdated ones can be removed.

Each figure carries the hash of its own bytes, in a place that viewers ignore.
"""

import hashlib
import re
import struct
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

_SEAL = re.compile(rb"endblock sha256:[0-9a-f]{64}")
_CLOCK_STEP = 2  # seconds: the coarsest that a file system keeps


def sealed(figure: bytes, file_format: str) -> bytes:
    seal = b"endblock sha256:" + hashlib.sha256(figure).hexdigest().encode()
    place = figure.rindex(b"IEND") - 4 if file_format == "png" else len(figure)
    if file_format == "pdf":
        place = figure.rindex(b"startxref")  # past all that the cross-references point to
    return figure[:place] + _wrapped(seal, file_format) + figure[place:]


def _wrapped(seal: bytes, file_format: str) -> bytes:
    if file_format == "png":
        chunk = b"tEXtComment\0" + seal
        return struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return b"%" + seal + b"\n" if file_format == "pdf" else b"<!-- " + seal + b" -->\n"


def content_of(path: Path) -> bytes:
    """Empty unless it is a plain file that can be read."""
    with suppress(OSError):
        if path.is_file() and not path.is_symlink():
            return path.read_bytes()
    return b""


def own_figures(paths: Iterable[Path], written_with: Sequence[Path]) -> list[Path]:
    """Those that we wrote, and that nobody has changed since.

    The first release sealed nothing. In a folder with no seal, a figure is ours if Matplotlib
    wrote it at the same time as the files of `written_with`.
    """
    found = {path: content for path in paths if (content := content_of(path))}
    if any(map(_SEAL.search, found.values())):
        return [path for path, content in found.items() if _is_intact(content, path.suffix[1:])]
    if not written_with or not all(path.is_file() for path in written_with):
        return []
    times = [path.stat().st_mtime for path in written_with]
    return [
        path
        for path, content in found.items()
        if b"Matplotlib" in content
        and min(times) - _CLOCK_STEP <= path.stat().st_mtime <= max(times) + _CLOCK_STEP
    ]


def _is_intact(content: bytes, file_format: str) -> bool:
    if seal := _SEAL.search(content):
        with suppress(ValueError):
            bare = content.replace(_wrapped(seal[0], file_format), b"")
            return sealed(bare, file_format) == content
    return False
