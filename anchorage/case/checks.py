"""Faults that involve more than one key, but not the member's shape."""

from collections.abc import Iterator, Sequence

from anchorage.case import NAME_PREFIXES, Anchor, Case, Probe
from anchorage.case.bars import bar_of
from anchorage.case.sweep_paths import sweep_problems
from anchorage.inputs.errors import Key, Problem, brief, suggest
from anchorage.inputs.units import FaultError

MAX_LAYERS = 5000
NARROWEST_PLATE = 1e-4  # of the member's size along it


def key_problems(case: Case) -> Iterator[Problem]:
    for key in NAME_PREFIXES:
        yield from _repeated_names(key, getattr(case, key))
    if not case.loads and not any(anchor.force for anchor in case.anchors):
        yield Problem(
            ("anchors",), "nothing loads the member", "Add an anchor with a force, or a load."
        )
    yield from _stages(case)
    yield from _design(case)
    yield from sweep_problems(case)


def _repeated_names(key: str, items: Sequence[Anchor | Probe]) -> Iterator[Problem]:
    first: dict[str, int] = {}
    for index, item in enumerate(items):
        if first.setdefault(item.name, index) != index:
            cause = f"the name '{brief(item.name)}' is also that of {key}[{first[item.name]}]"
            yield Problem((key, index, "name"), cause, "Give each its own name.")


def _stages(case: Case) -> Iterator[Problem]:
    waiting = dict.fromkeys(anchor.name for anchor in case.anchors)
    names = list(waiting)
    for index, stage in enumerate(case.stages):
        if not stage:
            yield Problem(("stages", index), "the stage adds no anchor", "Name one, or remove it.")
        for name in stage:
            if name not in names:
                yield Problem(
                    ("stages", index), f"there is no anchor '{brief(name)}'", suggest(name, names)
                )
            elif name not in waiting:
                cause = f"{brief(name)} is already stressed"
                yield Problem(
                    ("stages", index), cause, "List only the anchors that each stage adds."
                )
            waiting.pop(name, None)
    if case.stages and waiting:
        yield Problem(
            ("stages",), f"no stage stresses {brief(', '.join(waiting))}", "Add a stage that does."
        )


def _design(case: Case) -> Iterator[Problem]:
    geometry = case.geometry
    thickest = max([geometry.thickness, *(region.thickness or 0 for region in geometry.regions)])
    for index, anchor in enumerate(case.anchors):
        if anchor.breadth and anchor.breadth > thickest * (1 + 1e-9):
            cause = f"the plate is broader than the member's thickness of {thickest:g}"
            yield Problem(("anchors", index, "breadth"), cause, "Check the units.")
        elif anchor.breadth and anchor.breadth < NARROWEST_PLATE * thickest:
            yield Problem(
                ("anchors", index, "breadth"), "the plate is impossibly narrow", "Check the units."
            )
    if case.steel and not case.design:
        yield Problem(("steel",), "bars are checked by a design method", "Add a `design` block.")
    sizes: dict[Key, float | str | None] = {
        ("design", "bar"): case.design.bar if case.design else None
    }
    sizes |= {("steel", index, "bar"): bars.bar for index, bars in enumerate(case.steel)}
    for key, size in sizes.items():
        try:
            if size is not None:
                bar_of(size, case.units)
        except FaultError as fault:
            yield Problem(key, str(fault), fault.mend)
    if sum(bars.count for bars in case.steel) > MAX_LAYERS:
        yield Problem(("steel",), f"has more than the limit of {MAX_LAYERS:,} layers")
