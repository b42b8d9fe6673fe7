"""Run the points of a sweep on a dask cluster whose every part has our version of endblock."""

import json
import warnings
from collections.abc import Callable, Generator, Iterator
from itertools import islice
from typing import Any

import endblock
from anchorage.inputs.errors import refuse
from endblock.sweeping.point import failure
from endblock.sweeping.runners import Task

_QUEUED = 2000


def on_cluster(tasks: Iterator[Task], address: str) -> Generator[Task, None, None]:
    version = endblock.__version__
    remote = _remote_function(version)
    with _connect(address) as client:
        from distributed import as_completed

        _require(version, "the scheduler", client.run_on_scheduler(remote))
        workers = client.run(remote, on_error="ignore")  # one may leave as we ask
        for worker, answer in workers.items():
            _require(version, f"the worker {worker}", answer)
        if not workers:
            warnings.warn(f"waiting for workers: {address} has none yet", stacklevel=1)
        running, indices = as_completed(loop=client.loop), {}

        def submit(count: int) -> None:
            for index, case in islice(tasks, count):
                # As text, since dask would search a mapping for tasks of its own.
                future = client.submit(remote, json.dumps(case), pure=False)
                indices[future.key] = index
                running.add(future)

        submit(_QUEUED)
        for future in running:
            try:
                answer = future.result()
            except Exception as error:  # such as a point that kills every worker it is given to
                row = failure(f"the cluster could not run it: {error!r}")
            else:
                _require(version, f"a worker that joined on {answer['host']}", answer)
                row = answer["row"]
            yield indices.pop(future.key), row
            submit(1)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise refuse(
            ("scheduler",), "a cluster needs dask", 'Run: pip install ".[cluster]"'
        ) from None
    try:
        return distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise refuse(
            ("scheduler",), f"cannot reach {address} ({error})", "Check that it is running."
        ) from None


def _remote_function(version: str) -> Callable[..., dict[str, Any]]:
    """A local function travels as code, so it runs even where endblock cannot be imported."""

    def endblock_point(case: str | None = None) -> dict[str, Any]:
        import platform
        from importlib import import_module

        answer: dict[str, Any] = {"host": platform.node()}
        try:
            answer["has"] = f"endblock {import_module('endblock').__version__}"
            if answer["has"] != f"endblock {version}" or case is None:
                return answer
            run_point = import_module("endblock.sweeping.point").run_point
        except Exception as error:
            return answer | {"has": f"no working endblock ({error})"}
        return answer | {"row": run_point(json.loads(case))}

    return endblock_point


def _require(version: str, who: str, answer: dict[str, Any]) -> None:
    if answer["has"] != f"endblock {version}":
        mend = f"Install endblock {version} there, restart it, and run the sweep again."
        raise refuse(("scheduler",), f"{who} has {answer['has']}", mend)
