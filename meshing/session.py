"""Use Gmsh in a temporary model, then restore the process and any Gmsh state of the caller."""

import ctypes
import locale
import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from meshing.errors import GmshUnavailableError

INSTALL_LIBRARIES = (
    "apt-get install -y libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1"
)
_LOCK = threading.RLock()  # Gmsh has one global state
_QUIET = {"General.Terminal": 0, "General.AbortOnError": 2, "General.NumThreads": 1}


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """The `gmsh` module with an empty current model and these options. Safe from any thread."""
    gmsh = _import_gmsh()
    with _LOCK, _keep_locale():
        borrowed = bool(gmsh.isInitialized())
        if not borrowed:
            with _keep_broken_pipe_handler(), _keep_search_paths():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        previous_model = gmsh.model.getCurrent()
        wanted = {**_QUIET, **options}
        previous = {name: gmsh.option.getNumber(name) for name in wanted}
        previous_size = gmsh.option.getNumber("General.BoundingBoxSize")
        previous_box = _bounding_box(gmsh)
        previous_views = set(gmsh.view.getTags())
        try:
            _set_options(gmsh, wanted)
            gmsh.model.add("endblock")
            yield gmsh
        finally:
            if borrowed:
                for view in set(gmsh.view.getTags()) - previous_views:
                    gmsh.view.remove(view)
                gmsh.model.remove()
                _restore_bounding_box(gmsh, previous_box, previous_size)
                with suppress(Exception):  # the caller may have had no model
                    gmsh.model.setCurrent(previous_model)
                _set_options(gmsh, previous)
            else:
                gmsh.finalize()


def _bounding_box(gmsh: Any) -> tuple[float, ...]:
    with suppress(Exception):  # an empty model has none
        if gmsh.model.getEntities():
            box = tuple(gmsh.model.getBoundingBox(-1, -1))
            if box[:3] != box[3:]:
                return box
    return (0, 0, 0, 1, 1, 0)


def _restore_bounding_box(gmsh: Any, box: tuple[float, ...], size: float) -> None:
    """Gmsh takes default element sizes from one box, that of the model last synchronised.

    It cannot be set, and synchronising the caller's model could change it, so a model of two
    points stands in. Gmsh pads a thin box, which a second, scaled try allows for.
    """
    low, high = np.reshape(box, (2, 3))
    for _ in range(2):
        gmsh.model.add("endblock")
        gmsh.model.geo.addPoint(*low)
        gmsh.model.geo.addPoint(*high)
        gmsh.model.geo.synchronize()
        found = gmsh.option.getNumber("General.BoundingBoxSize")
        gmsh.model.remove()
        if found == size:
            return
        high = low + (high - low) * size / found


@contextmanager
def _keep_locale() -> Iterator[None]:
    """Gmsh sets its own as it starts, and needs its decimal point for as long as it works."""
    previous = locale.setlocale(locale.LC_ALL)
    try:
        locale.setlocale(locale.LC_NUMERIC, "C")
        yield
    finally:
        locale.setlocale(locale.LC_ALL, previous)


@contextmanager
def _keep_search_paths() -> Iterator[None]:
    """Gmsh extends them in C, where `os.environ` does not see it but child processes do."""
    previous = {name: _c_environment(name) for name in ("PATH", "PYTHONPATH")}
    try:
        yield
    finally:
        for name, value in previous.items():
            if value is None:
                os.unsetenv(name)
            else:
                os.putenv(name, value)


def _c_environment(name: str) -> str | None:
    if os.name != "posix":
        return os.environ.get(name)
    getenv = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_char_p)(("getenv", ctypes.CDLL(None)))
    value = getenv(name.encode())
    return None if value is None else os.fsdecode(value)


def _set_options(gmsh: Any, options: Mapping[str, float]) -> None:
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


def _import_gmsh() -> Any:
    try:
        import gmsh
    except OSError as error:
        raise GmshUnavailableError(
            f"Gmsh cannot load a system library ({error}). On Debian or Ubuntu, run:\n"
            f"  sudo apt-get update && sudo {INSTALL_LIBRARIES}"
        ) from error
    return gmsh


@contextmanager
def _keep_broken_pipe_handler() -> Iterator[None]:
    """Gmsh resets SIGPIPE, after which a closed socket would kill the caller's process."""
    if not hasattr(signal, "SIGPIPE"):
        yield
        return
    # The `signal` module works on the main thread only; the C calls behind it work on any.
    handler_type, api = ctypes.c_void_p, ctypes.pythonapi
    read = ctypes.PYFUNCTYPE(handler_type, ctypes.c_int)(("PyOS_getsig", api))
    write = ctypes.PYFUNCTYPE(handler_type, ctypes.c_int, handler_type)(("PyOS_setsig", api))
    handler = read(signal.SIGPIPE)
    try:
        yield
    finally:
        write(signal.SIGPIPE, handler)
