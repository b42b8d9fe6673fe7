import subprocess
import sys

import pytest


def python(folder, program):
    command = [sys.executable, "-c", program]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_users_own_cases_folder_is_theirs(tmp_path):
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases" / "mine.py").write_text("DEPTH = 7")
    program = (
        "import endblock, cases.mine as m; print(m.DEPTH, endblock.example('fdot-1').exists())"
    )
    assert python(tmp_path, program).stdout == "7 True\n"


@pytest.mark.parametrize("file", ["fem.py", "meshing.py", "classical/__init__.py", "anchorage.py"])
def test_file_that_hides_a_package_is_named(tmp_path, file):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).touch()
    own = file.partition("/")[0]
    last = python(tmp_path, "import endblock").stderr.splitlines()[-1]
    assert f"{own} hides endblock's package '{own.removesuffix('.py')}'" in last


def test_hidden_validation_stops_nothing_else(tmp_path):
    (tmp_path / "validation.py").touch()
    (tmp_path / "fem").mkdir()  # a plain folder hides nothing
    done = python(tmp_path, "import endblock as e; e.beam(e.example('beam-two-spans'))")
    assert (done.returncode, "validation.py hides" in done.stderr) == (0, True)
