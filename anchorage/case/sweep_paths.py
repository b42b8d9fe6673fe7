"""The paths of a `sweep` block: the key that each names, and its values in the case's units."""

import copy
import math
import re
from collections.abc import Iterator
from typing import Any, get_args

import numpy as np
from pydantic import BaseModel, ValidationError

from anchorage.case import Case
from anchorage.case.sweep_values import Steps
from anchorage.inputs.errors import InputError, Key, Problem, brief, refuse, suggest
from anchorage.inputs.reader import as_data

MAX_POINTS = 100_000


def sweep_problems(case: Case) -> Iterator[Problem]:
    counts = (each.steps if isinstance(each, Steps) else len(each) for each in case.sweep.values())
    if (total := math.prod(counts)) > MAX_POINTS:
        cause = f"the grid has {brief(f'{total:,}')} points, past the limit of {MAX_POINTS:,}"
        yield Problem(("sweep",), cause, "Use fewer values.")
        return
    base = without_sweep(case)
    paths: dict[Key, str] = {}
    for path in case.sweep:
        try:
            key = key_of(case, path)
            values_of(case, base, path, key)
        except InputError as error:
            yield from error.problems
            continue
        if paths.setdefault(key, path) != path:
            yield Problem(
                ("sweep", path), f"this is the same key as {brief(paths[key])}", "Keep one."
            )


def without_sweep(case: Case) -> dict[str, Any]:
    return {key: value for key, value in as_data(case).items() if key != "sweep"}


def key_of(case: Case, path: str) -> Key:
    """List items go by name, or by their place counted from 0."""
    holder: Any = case
    key: Key = ()
    rest, numeric = re.sub(r"\[(\d+)\]", r".\1", path.strip()), False
    while rest:
        options = _options(holder)
        name = max((n for n in options if f"{rest}.".startswith(f"{n}.")), key=len, default=None)
        if name is None:
            word = rest.partition(".")[0]
            mend = suggest(word, options) if options else "Give the block in the case itself first."
            raise refuse(("sweep", path), f"the case has no '{brief(word)}' there", mend)
        part, holder, numeric = options[name]
        key, rest = (*key, part), rest[len(name) + 1 :]
    if not numeric:
        raise refuse(
            ("sweep", path),
            "this is not a number of the case",
            "Use a path such as anchors.A1.width.",
        )
    return key


def _options(holder: Any) -> dict[str, tuple[str | int, Any, bool]]:
    """By name: each part's key in the data, its value, and whether it is a number."""
    if isinstance(holder, BaseModel):
        fields = type(holder).model_fields.items()
        return {
            f.alias or name: (f.alias or name, getattr(holder, name), _is_number(f.annotation))
            for name, f in fields
            if name != "sweep"
        }
    items = list(enumerate(holder)) if isinstance(holder, tuple) else []
    names = [(str(i), i) for i, _ in items] + [
        (item.name, i) for i, item in items if hasattr(item, "name")
    ]
    return {name: (i, holder[i], isinstance(holder[i], float)) for name, i in names}


def _is_number(annotation: Any) -> bool:
    arguments = get_args(annotation)
    plain = getattr(annotation, "__origin__", None) is not tuple
    return annotation is float or (
        bool(arguments) and plain and _is_number(arguments[0]) and str not in arguments
    )


def values_of(case: Case, base: dict[str, Any], path: str, key: Key) -> list[float]:
    sizes: dict[str, float] = {}

    def number(amount: float | str) -> float:
        if not isinstance(amount, str):
            return amount
        size, _, unit = amount.partition(" ")
        if unit not in sizes:
            converted = _read_back(base, key, amount, path)
            if not float(size):
                return 0.0
            sizes[unit] = converted / float(size)
        return float(f"{float(size) * sizes[unit]:.14g}")

    given = case.sweep[path]
    if isinstance(given, Steps):
        return [
            float(f"{v:.14g}")
            for v in np.linspace(number(given.start), number(given.end), given.steps)
        ]
    return [number(amount) for amount in given]


def _read_back(base: dict[str, Any], key: Key, amount: str, path: str) -> float:
    """A value in the case's units, as the case itself would read it at this key."""
    try:
        found: Any = as_data(Case.model_validate(with_values(base, {key: amount})))
    except ValidationError as error:
        raise refuse(
            ("sweep", path), error.errors()[0]["msg"].removeprefix("Value error, ")
        ) from None
    for part in key:
        found = found[part]
    return float(found)


def with_values(base: dict[str, Any], changes: dict[Key, Any]) -> dict[str, Any]:
    data = copy.deepcopy(base)
    for key, value in changes.items():
        holder: Any = data
        for part in key[:-1]:
            holder = holder[part]
        holder[key[-1]] = value
    return data
