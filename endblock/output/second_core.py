"""Share jobs with a forked copy of this process, where that is safe.

A fork already holds the solved field and Matplotlib, and never runs the caller's script again. The
copy is only a help: a job that it fails, or hangs in, is done here, and raises its error here.
"""

import gc
import os
import pickle
import select
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, NoReturn, TypeVar

from anchorage.presentation.progress import listening

T = TypeVar("T")

_MOST_SHARED = 256  # a job's number is one byte, so that two readers never split it
_LEAST_WAIT = 10.0  # seconds, for the copy's last job


def may_fork() -> bool:
    """macOS's own libraries do not survive a fork, and another thread may be holding a lock.

    A notebook's kernel has threads. A pool's worker has no core to spare.
    """
    pools = sys.modules.get("multiprocessing")
    return (
        sys.platform == "linux"
        and len(os.sched_getaffinity(0)) > 1
        and threading.current_thread() is threading.main_thread()
        and len(sys._current_frames()) == 1
        and signal.getsignal(signal.SIGCHLD) == signal.SIG_DFL  # nobody else will reap the copy
        and not (pools and pools.parent_process())
    )


@contextmanager
def shared_out(jobs: Sequence[Callable[[], T]]) -> Iterator[Callable[[], list[T]]]:
    """The copy starts at once. Call what is yielded to join in, and to get the results in order.

    A job may be done twice or in either process, so its whole effect must be the value it returns.
    """
    start = time.monotonic()
    with ExitStack() as stack:
        pipes = None
        if len(jobs) > 1 and may_fork():
            with suppress(OSError):  # no memory, or no process, to spare
                pipes = _start_copy(jobs, stack)

        def finish() -> list[T]:
            done: dict[int, T] = {}
            if pipes:
                queue, answers = pipes
                done = _take_from(queue, jobs)
                done |= _answers(answers, _LEAST_WAIT + 2 * (time.monotonic() - start))
            return [done[place] if place in done else job() for place, job in enumerate(jobs)]

        yield finish


def _start_copy(jobs: Sequence[Callable[[], T]], stack: ExitStack) -> tuple[BinaryIO, BinaryIO]:
    """The pipe of the jobs' numbers, and that of the copy's results."""

    def pipe() -> tuple[BinaryIO, BinaryIO]:
        reading, writing = os.pipe()
        return stack.enter_context(os.fdopen(reading, "rb", 0)), stack.enter_context(
            os.fdopen(writing, "wb")
        )

    (queue, filling), (answers, answering) = pipe(), pipe()
    with filling:
        filling.write(bytes(range(min(len(jobs), _MOST_SHARED))))
    # The copy keeps signals blocked: Ctrl-C, and the caller's handlers, are for this process.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # it counts BLAS's idle threads
            copy = os.fork()
        if not copy:
            _serve(jobs, queue, answers, answering)
        stack.callback(_end, copy)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    answering.close()
    return queue, answers


def _serve(
    jobs: Sequence[Callable[[], T]], queue: BinaryIO, answers: BinaryIO, answering: BinaryIO
) -> NoReturn:
    try:
        gc.freeze()  # the caller's garbage, such as a temporary folder, is not ours to finalise
        answers.close()  # so that the write fails, and does not wait, if the caller has died
        with listening(None), answering:
            pickle.dump(_take_from(queue, jobs), answering)
    finally:
        os._exit(0)


def _take_from(queue: BinaryIO, jobs: Sequence[Callable[[], T]]) -> dict[int, T]:
    return {number[0]: jobs[number[0]]() for number in iter(lambda: queue.read(1), b"")}


def _answers(answers: BinaryIO, seconds: float) -> dict[int, T]:
    waiting = select.poll()
    waiting.register(answers, select.POLLIN)
    if waiting.poll(1000 * seconds):
        with suppress(EOFError, pickle.UnpicklingError):
            return dict(pickle.loads(answers.read()))
    return {}


def _end(copy: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(copy, signal.SIGKILL)
        os.waitpid(copy, 0)
