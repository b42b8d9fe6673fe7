"""Time `endblock run` from start to finish, beside the order-4 NGSolve script."""

import compileall
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import endblock

PACKAGES = ("anchorage", "benchmarks", "classical", "endblock", "fem", "meshing")
SCRIPT = ("benchmarks.first_answer", "ngsolve", 4)
SLAB_EDGE = {
    "units": {"length": "mm", "force": "kN", "stress": "MPa"},
    "geometry": {"depth": 6000, "thickness": 200},
    "material": {"E": 30000},
    "anchors": [{"force": 200, "width": 120, "y": y} for y in range(-2700, 2701, 600)],
}


def compile_sources():
    """As pip does on installing. A checkout that may write no bytecode would compile every time."""
    for package in PACKAGES:
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)


def whole_jobs(count=5):
    """Each job's name, its best time and the script's, and the ratio aimed at.

    The job and the script take turns, so that a slow spell of the machine slows both.
    """
    one = endblock.example("patel-concentric")
    with tempfile.TemporaryDirectory() as folder:
        (ten := Path(folder) / "slab-edge.yaml").write_text(json.dumps(SLAB_EDGE))
        for name, arguments, aim in (
            ("One anchor, --json", (one, "--json"), 2),
            ("One anchor, with the report and figures", (one, "--out", folder), 7),
            ("Ten anchors, --json", (ten, "--json"), 9),
        ):
            pairs = [
                (seconds("endblock", "run", *arguments), seconds(*SCRIPT)) for _ in range(count)
            ]
            yield name, *map(min, zip(*pairs, strict=True)), aim


def seconds(*arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", *map(str, arguments)], capture_output=True, check=True)
    return time.perf_counter() - start
