"""Tell whoever is listening which step a run has reached."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LISTENER: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def announce(step: str) -> None:
    if listener := _LISTENER.get():
        listener(step)


@contextmanager
def listening(listener: Callable[[str], None] | None) -> Iterator[None]:
    """To the runs of this thread only."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)
