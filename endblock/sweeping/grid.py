"""The points of a sweep: every combination of the values of its paths."""

from dataclasses import dataclass
from itertools import product
from typing import Any

from anchorage.case import Case
from anchorage.case.sweep_paths import key_of, values_of, with_values, without_sweep
from anchorage.inputs.errors import Key


@dataclass(frozen=True, eq=False)
class Grid:
    base: dict[str, Any]
    keys: dict[str, Key]
    values: dict[str, list[float]]  # in the case's units

    @classmethod
    def of(cls, case: Case) -> "Grid":
        base = without_sweep(case)
        keys = {path: key_of(case, path) for path in case.sweep}
        return cls(
            base, keys, {path: values_of(case, base, path, key) for path, key in keys.items()}
        )

    def points(self) -> list[dict[str, float]]:
        """The last path varies fastest."""
        return [
            dict(zip(self.values, each, strict=True)) for each in product(*self.values.values())
        ]

    def case_at(self, point: dict[str, float]) -> dict[str, Any]:
        return with_values(self.base, {self.keys[path]: value for path, value in point.items()})
