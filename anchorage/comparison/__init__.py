"""Every classical method, set beside the finite elements."""

from dataclasses import dataclass

from anchorage.case import Anchor
from anchorage.comparison.methods import METHODS, Method
from anchorage.comparison.setting import Estimate, Setting
from anchorage.measures.tensions import bursting
from anchorage.model.loading import Loading
from anchorage.results import Classical, Measures, Tension
from classical.resultants import Curve


@dataclass(frozen=True, eq=False)
class Comparison:
    entries: tuple[Classical, ...]
    curves: dict[tuple[str, str], Curve]  # by method and anchor; in force over length squared


def compare(loading: Loading, measures: Measures) -> Comparison:
    if not loading.anchors:
        return Comparison((), {})
    setting = Setting(loading.model, measures)
    estimates = [(method, estimate) for method in METHODS for estimate in method.estimates(setting)]
    groups = {e.line.name: e.line for _, e in estimates if e.line and len(e.anchors) > 1}
    on_lines = dict(zip(groups, bursting(loading, list(groups.values())), strict=True))
    on_own_lines = {entry.anchor: entry for entry in measures.bursting}

    def counterpart(estimate: Estimate) -> Tension | None:
        line: Anchor | None = estimate.line
        if line is None:
            return estimate.counterpart
        return (on_lines if len(estimate.anchors) > 1 else on_own_lines)[line.name]

    entries = tuple(_entry(setting, m, e, counterpart(e)) for m, e in estimates)
    curves = {(m.id, e.anchors[0]): e.curve for m, e in estimates if e.curve}
    return Comparison(entries, curves)


def _entry(setting: Setting, method: Method, estimate: Estimate, fe: Tension | None) -> Classical:
    objections = [*method.objections(setting, estimate), estimate.objection]
    objection = "; ".join(dict.fromkeys(filter(None, objections)))
    peak = estimate.peak_stress
    peak = None if peak is None else peak / setting.case.units.stress_factor
    fe_force, fe_peak = (fe.force, fe.peak_stress) if fe else (None, None)
    return Classical(
        method=method.id,
        quantity=method.quantity,
        anchors=estimate.anchors,
        force=estimate.force,
        peak_stress=peak,
        x_peak=estimate.x_peak,
        x_zero=estimate.x_zero,
        x_centroid=estimate.x_centroid,
        y=estimate.line.y if estimate.line else estimate.y,
        prism_depth=estimate.prism_depth,
        fe_force=fe_force,
        fe_peak_stress=fe_peak,
        ratio_to_fe=_ratio(estimate.force, fe_force),
        peak_ratio_to_fe=_ratio(peak, fe_peak),
        applies=not objection,
        note=objection or estimate.note or method.note,
    )


def _ratio(value: float | None, fe: float | None) -> float | None:
    return value / fe if value is not None and fe else None
