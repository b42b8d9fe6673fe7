"""Gmsh leaves the caller's process as it found it."""

import os
import subprocess
import sys

import gmsh
import pytest

from meshing.session import gmsh_model

SCRIPT = """
import locale, subprocess, sys
from meshing.session import gmsh_model
def state():
    child = [sys.executable, "-c", "import os; print(sorted(os.environ.items()))"]
    return locale.setlocale(locale.LC_ALL), subprocess.check_output(child)
before = state()
with gmsh_model({}):
    pass
sys.exit(state() != before)
"""


def test_locale_and_what_child_processes_inherit_are_kept(pytestconfig):
    env = os.environ | {"LC_ALL": "C.UTF-8"}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=env, cwd=pytestconfig.rootpath)
    assert done.returncode == 0


@pytest.mark.parametrize("side", [0.01, 1000])
def test_callers_model_meshes_as_it_would_have(side):
    def nodes(interrupted):
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.model.add("mine")
            gmsh.model.occ.addRectangle(side, 0, 0, side, side / 2)
            gmsh.model.occ.synchronize()
            gmsh.model.occ.addPoint(0, 0, 0)  # not yet synchronised, and must stay so
            if interrupted:
                with gmsh_model({}):
                    gmsh.model.occ.addRectangle(0, 0, 0, side / 10, side / 10)
                    gmsh.model.occ.synchronize()
            gmsh.model.mesh.generate(2)
            return len(gmsh.model.mesh.getNodes()[0]), gmsh.model.list()
        finally:
            gmsh.finalize()

    assert nodes(interrupted=True) == nodes(interrupted=False)
