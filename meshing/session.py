"""Use Gmsh in a temporary model, then restore the process and any Gmsh state of the caller."""

import ctypes
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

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
    with _LOCK:
        borrowed = bool(gmsh.isInitialized())
        if not borrowed:
            with _keep_broken_pipe_handler():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        previous_model = gmsh.model.getCurrent()
        wanted = {**_QUIET, **options}
        previous = {name: gmsh.option.getNumber(name) for name in wanted}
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
                with suppress(Exception):  # the caller may have had no model
                    gmsh.model.setCurrent(previous_model)
                _set_options(gmsh, previous)
            else:
                gmsh.finalize()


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
