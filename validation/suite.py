"""The table of topics. A new check goes into a topic; a new topic is a function and a row here."""

import math
import multiprocessing
import signal
from collections.abc import Callable, Iterator

from threadpoolctl import threadpool_limits

from meshing.errors import GmshUnavailableError
from validation import guyon, missouri
from validation.beams import beams
from validation.elements import elements
from validation.estimates import error_estimates
from validation.failures import failures
from validation.open_question import open_question
from validation.outcome import Outcome, verify
from validation.row import row
from validation.shapes import shapes
from validation.timoshenko import timoshenko

TOPICS: dict[str, Callable[[], Outcome]] = {
    "Guyon against Bleich and Dischinger": open_question,
    "The strip with free sides": guyon.guyon,
    "The endless row": row,
    "Timoshenko's radial fields": timoshenko,
    "Missouri slabs: strains": missouri.missouri,
    "Missouri slabs: failure loads": failures,
    "Curved edges, holes and rigid plates": shapes,
    "Beams and cracked sections": beams,
    "The elements": elements,
    "The error estimates": error_estimates,
}


def run_suite(jobs: int) -> Iterator[tuple[str, Outcome]]:
    """Each topic's title and outcome as it ends, on `jobs` processes."""
    if jobs == 1:
        guyon.forget()
        missouri.slab.cache_clear()
        yield from map(_run_topic, TOPICS)
        return
    # Gmsh does not survive a fork. The pool ends its workers when it is left, even by Ctrl-C.
    with multiprocessing.get_context("spawn").Pool(jobs, _prepare_worker) as pool:
        yield from pool.imap_unordered(_run_topic, reversed(TOPICS))  # the slowest is last


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threadpool_limits(1)


def _run_topic(title: str) -> tuple[str, Outcome]:
    """A topic that raises is a failed check, and the rest go on."""
    try:
        return title, TOPICS[title]()
    except GmshUnavailableError:
        raise
    except Exception as error:
        stopped = verify("The topic runs to its end", math.nan, 1, repr(error), 0)
        return title, Outcome([f"It stopped with {error!r}."], [stopped])
