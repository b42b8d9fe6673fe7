"""Run the points of a sweep on local processes, yielding each as it ends."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Generator, Iterator
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeAlias

from endblock.sweeping.point import failure, run_point

Task: TypeAlias = tuple[int, dict[str, Any]]
_TRIES = 3  # a point that kills this many workers is itself the cause
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Worker:
    """A process that is started again if it dies.

    The standard pools would lose all their work in progress with one worker, and would run the
    caller's script again in each.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None
        self._lock, self._stopped = threading.Lock(), False

    def run(self, case: dict[str, Any]) -> dict[str, Any]:
        for _ in range(_TRIES):
            with suppress(OSError, ValueError):
                process = self._started()
                assert process.stdout
                print(json.dumps(case), file=process.stdin, flush=True)
                return dict(json.loads(process.stdout.readline()))
            self._end()
        return failure("its worker died each time; it may have run out of memory")

    def stop(self) -> None:
        self._stopped = True
        self._end()

    def _started(self) -> subprocess.Popen[str]:
        with self._lock:
            if self._stopped:
                raise OSError("the sweep has stopped")
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {run_point.__module__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
                env=os.environ
                | _ONE_THREAD
                | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            )
            return self._process

    def _end(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_this_machine(
    tasks: Iterator[Task], count: int, jobs: int | None
) -> Generator[Task, None, None]:
    workers = [_Worker() for _ in range(min(jobs or usable_cores(), count))]
    finished: SimpleQueue[Task] = SimpleQueue()
    lock, stopping = threading.Lock(), threading.Event()

    def drive(worker: _Worker) -> None:
        while not stopping.is_set():
            with lock:
                task = next(tasks, None)
            if task is None:
                return
            finished.put((task[0], worker.run(task[1])))

    try:
        for worker in workers:
            threading.Thread(target=drive, args=(worker,), daemon=True).start()
        for _ in range(count):
            yield finished.get()
    finally:
        stopping.set()
        for worker in workers:
            worker.stop()
