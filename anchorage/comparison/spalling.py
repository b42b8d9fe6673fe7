"""Each method's estimates of spalling, splitting and edge tension."""

from collections.abc import Iterator
from dataclasses import replace
from math import isclose

import numpy as np

import classical
from anchorage.comparison.bursting import Estimates
from anchorage.comparison.setting import Estimate, Setting
from anchorage.model.member import Stretch
from anchorage.results import Spalling
from classical import Plate


def _whole_face(setting: Setting) -> Estimate:
    """A rule for the face as a whole is compared with its worst stretch."""
    worst = max(setting.measures.spalling, key=lambda entry: entry.force, default=None)
    return Estimate(anchors=setting.names(range(len(setting.plates))), counterpart=worst)


def _stretches(setting: Setting) -> Iterator[tuple[Stretch, Estimate]]:
    stretches = setting.member.stretches(setting.case.anchors)
    for stretch, found in zip(stretches, setting.measures.spalling, strict=True):
        yield stretch, _on(found, (stretch.bottom + stretch.top) / 2)


def _on(found: Spalling, y: float) -> Estimate:
    names = tuple(name for name in found.between if name is not None)
    return Estimate(anchors=names, counterpart=found, y=y)


def _pairs(setting: Setting) -> Iterator[tuple[Plate, Plate, Estimate]]:
    """The two plates beside each stretch that lies between anchors."""
    plates = dict(zip(setting.names(range(len(setting.plates))), setting.plates, strict=True))
    for stretch, estimate in _stretches(setting):
        if stretch.below and stretch.above:
            yield plates[stretch.below.name], plates[stretch.above.name], estimate


def aashto(setting: Setting) -> Estimates:
    force = classical.aashto_spalling(sum(plate.force for plate in setting.plates))
    yield replace(_whole_face(setting), force=force)


def guyon(setting: Setting) -> Estimates:
    force = max(classical.guyon_spalling(p.force, p.y, setting.depth) for p in setting.plates)
    yield replace(_whole_face(setting), force=force)


def dischinger(setting: Setting) -> Estimates:
    """Between each two anchors; a lone anchor's neighbour is in the next bay."""
    rows = [((a.force + b.force) / 2, b.y - a.y, each) for a, b, each in _pairs(setting)]
    if len(setting.plates) == 1 and setting.case.sides == "periodic":
        rows = [(setting.plates[0].force, setting.depth, _whole_face(setting))]
    plates = [setting.plates[index] for index in setting.upward]
    even = all(
        isclose(plate.force, plates[0].force, rel_tol=0.01)
        and abs(plate.y / setting.depth + 0.5 - (place + 0.5) / len(plates)) < 0.05 / len(plates)
        for place, plate in enumerate(plates)
    )
    objection = "" if even else "it is for equal anchors, evenly spaced over the whole depth"
    for force, spacing, estimate in rows:
        tension, peak = classical.dischinger_spalling(force, spacing, setting.thickness)
        yield replace(estimate, force=tension, peak_stress=peak, objection=objection)


def guyon_two_loads(setting: Setting) -> Estimates:
    if len(setting.plates) != 2:
        return
    for lower, upper, estimate in _pairs(setting):
        placed = all(isclose(y, 3 * setting.depth / 8, rel_tol=0.02) for y in (-lower.y, upper.y))
        fits = placed and isclose(lower.force, upper.force, rel_tol=0.01)
        peak = classical.guyon_two_loads(
            (lower.force + upper.force) / 2, setting.depth, setting.thickness
        )
        objection = "" if fits else "it is for two equal loads, each d/8 from its corner"
        yield replace(estimate, peak_stress=peak, objection=objection)


def near_corner(setting: Setting) -> Estimates:
    """Equation 14 of the Missouri report, summed over the outer anchors that are near a corner."""
    depth, ends = setting.depth, (setting.upward[0], setting.upward[-1])
    near = [
        (setting.plates[index], side)
        for index, side in zip(ends, (1, -1), strict=True)
        if depth / 2 + side * setting.plates[index].y <= depth / 8 * (1 + 1e-9)
    ]
    for stretch, estimate in _stretches(setting):
        y = np.linspace(*stretch.inner_limits, 401) - setting.middle
        beside = {anchor.name for anchor in (stretch.below, stretch.above) if anchor}
        f_y = np.zeros_like(y)
        for plate, side in near:
            inward = side * (y[200] - plate.y) > 0
            if inward and setting.names([setting.plates.index(plate)])[0] in beside:
                distance = depth / 2 + side * plate.y
                radius = depth / 2 + side * y
                f_y += classical.near_corner_load(
                    0, radius, plate.force, distance, setting.thickness
                ).f_y
        if f_y.max() > 0:
            yield replace(
                estimate, peak_stress=float(f_y.max()), y=float(y[f_y.argmax()]) + setting.middle
            )


def deep_beam(setting: Setting) -> Estimates:
    stretches = list(_stretches(setting))
    sections = np.array([np.linspace(s.bottom, s.top, 201) for s, _ in stretches]) - setting.middle
    ties = -classical.deep_beam(sections, setting.plates, setting.depth)
    for (_, estimate), y, tie in zip(stretches, sections, ties, strict=True):
        if tie.max() > 1e-9 * setting.plates[0].force:
            yield replace(
                estimate, force=float(tie.max()), y=float(y[tie.argmax()]) + setting.middle
            )


def jtg3362_splitting(setting: Setting) -> Estimates:
    for lower, upper, estimate in _pairs(setting):
        spacing = upper.y - lower.y
        force = classical.jtg3362_splitting((lower.force + upper.force) / 2, spacing, setting.depth)
        objection = "" if spacing > setting.depth / 2 else "the anchors are not over h/2 apart"
        yield replace(estimate, force=force, objection=objection)


def jtg3362_edge_tension(setting: Setting) -> Estimates:
    everything = range(len(setting.plates))
    load = setting.load_of(everything)
    edge = "top" if load.y <= 0 else "bottom"
    force = classical.jtg3362_edge_tension(load.force, load.y, setting.depth)
    yield Estimate(
        anchors=setting.names(everything),
        counterpart=setting.measures.edge_tension[edge],
        force=force,
        y=getattr(setting.member, edge),
        note=f"along the {edge} edge",
        objection="" if force else "the resultant is inside the kern",
    )
