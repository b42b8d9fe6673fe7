"""What a topic of the suite finds: its checks, and the data for its figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from anchorage.presentation.charts import Chart

Kind: TypeAlias = Literal["verification", "experiment", "comparison"]
Verdict: TypeAlias = Literal["pass", "fail", "known disagreement", "reported"]


@dataclass(frozen=True, kw_only=True)
class Check:
    """Our value beside a reference.

    The error is over `scale`, which is the reference unless given. A comparison has no tolerance
    and can neither pass nor fail. An experiment outside its tolerance fails unless it has an
    `explanation`, and even then it does not pass.
    """

    kind: Kind
    name: str
    value: float
    reference: float
    source: str
    tolerance: float | None = None
    scale: float | None = None
    explanation: str = ""
    bound: Literal["at least", "at most"] | None = None  # the reference is a limit, not a target

    @property
    def error(self) -> float:
        error = (self.value - self.reference) / abs(self.scale or self.reference)
        return {"at least": min(error, 0), "at most": max(error, 0), None: error}[self.bound]

    @property
    def verdict(self) -> Verdict:
        if not math.isfinite(self.value):
            return "fail"
        if self.tolerance is None:
            return "reported"
        if abs(self.error) <= self.tolerance:
            return "pass"
        return "known disagreement" if self.kind == "experiment" and self.explanation else "fail"


def verify(
    name: str,
    value: float,
    reference: float,
    source: str,
    tolerance: float,
    scale: float | None = None,
) -> Check:
    return Check(
        kind="verification",
        name=name,
        value=float(value),
        reference=float(reference),
        source=source,
        tolerance=tolerance,
        scale=scale,
    )


def compare(name: str, value: float, reference: float, source: str) -> Check:
    return Check(
        kind="comparison", name=name, value=float(value), reference=float(reference), source=source
    )


@dataclass(frozen=True)
class Outcome:
    """`text` is paragraphs that say what was done and why the tolerances are what they are."""

    text: Sequence[str]
    checks: Sequence[Check]
    charts: Sequence[Chart] = ()
