"""Each script runs in a process of its own, since a test runner may have threads."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.blocks import COARSE

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="it never forks here"
)
PRELUDE = """
import json, os, threading, time
from functools import partial
from endblock.output import second_core

me = os.getpid()

def job(number, in_copy):
    time.sleep(0.1)
    if os.getpid() != me:
        in_copy()
    return number, os.getpid() == me

def share(in_copy=lambda: None):
    with second_core.shared_out([partial(job, n, in_copy) for n in range(6)]) as finish:
        time.sleep(0.1)
        print(json.dumps(finish()))
    try:
        print("left behind:", os.wait())
    except ChildProcessError:
        pass
"""


def printed(script):
    command = [sys.executable, "-W", "error", "-c", script]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=100
    )
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)  # which fails if the script's end ran twice


def test_both_processes_work_and_the_order_is_kept():
    numbers, here = zip(*printed(PRELUDE + "share()"), strict=True)
    assert (numbers, set(here)) == (tuple(range(6)), {True, False})


@pytest.mark.parametrize(
    "script",
    [
        "share(lambda: 1 / 0)",
        "share(lambda: os.kill(os.getpid(), 9))",
        "second_core._LEAST_WAIT = 0; share(lambda: time.sleep(1000))",
        "os.fork = partial(os.close, -1); share()",
        "threading.Thread(target=time.sleep, args=(1000,), daemon=True).start(); share()",
        "(thread := threading.Thread(target=share)).start(); thread.join()",
    ],
)
def test_all_is_done_here_if_the_copy_fails_or_is_unsafe(script):
    assert printed(PRELUDE + script) == [[number, True] for number in range(6)]


def test_two_processes_write_the_files_that_one_does(tmp_path):
    (tmp_path / "a.yaml").write_text(COARSE)
    script = f"""
import os, sys
sys.path[0] = os.getcwd()
import endblock
from endblock.output import second_core
os.chdir({str(tmp_path)!r})
result = endblock.run("a.yaml")
result.plot().savefig("fonts-are-open.png")
print(int(second_core.may_fork()))
result.save("two")
second_core.may_fork = lambda: False
result.save("one")
"""
    assert printed(script) == 1
    one, two = ({p.name: p.read_bytes() for p in (tmp_path / n).iterdir()} for n in ("one", "two"))
    assert "f_y.png" in one
    assert [name for name in one if one[name] != two[name]] == []
