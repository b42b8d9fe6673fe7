"""The steel for each demand, with the working shown."""

import math
from dataclasses import dataclass

from anchorage.case.design import Design
from anchorage.design.demands import Demand
from anchorage.inputs.units import LENGTH, STRESS
from anchorage.model import Model
from anchorage.presentation.numbers import number
from anchorage.results import Reinforcement
from classical import aashto_spalling, guyon_spalling
from classical.steel import bar_count, guyon_steel_force, steel_area

# The steel's design stress over its yield stress.
_STRESS_SHARE = {
    "aashto-lrfd": 1.0,
    "working-stress": 0.6,
    "is1343": 0.87,
    "guyon": 0.6,
    "missouri": 0.6,
}
_SPACING_MM = (75, 300)  # of the layers of stirrups: room for the concrete, and no wide gap
_MOST_LEGS = 8


def load_factor(design: Design) -> float:
    return design.load_factor or (1.2 if design.method == "aashto-lrfd" else 1.0)


@dataclass(frozen=True, eq=False)
class Designer:
    model: Model
    design: Design

    def steel_for(self, demand: Demand) -> Reinforcement:
        units, bar = self.model.case.units, self.design.bar_in(self.model.case.units)
        steps = [f"T = {self._force(demand.force)} ({demand.source})"]
        force, step = self._adjusted(demand)
        steps += [step] if step else []
        area, step = self._area(force)
        bars = bar_count(area, bar.area)
        steps += [
            step,
            f"n = A / A_bar = {number(area)} / {number(bar.area)}: {bars} of {bar.name}",
        ]
        legs, layers, spacing = self._layout(demand, bars)
        if spacing:
            where = f"from x = {number(demand.x_from)} to {number(demand.x_to)}"
            where += f": {layers * legs} provided"
            if layers * legs >= bars + legs:
                where += f", to keep the layers within {_SPACING_MM[1]} mm of each other"
            steps.append(
                f"{layers} layers of {legs} legs, at {number(spacing)} {units.length}, {where}"
            )
        return Reinforcement(
            role=demand.role,
            subject=demand.subject,
            force=force,
            source=f"the least for {self.design.method}" if force > demand.force else demand.source,
            area=area,
            bar=bar.name,
            bars=bars,
            legs=legs,
            layers=layers,
            spacing=spacing,
            x_from=demand.x_from,
            x_to=demand.x_to,
            y=demand.y,
            steps=tuple(steps),
        )

    def _force(self, value: float) -> str:
        return f"{number(value)} {self.model.case.units.force}"

    def _adjusted(self, demand: Demand) -> tuple[float, str]:
        """The force on the steel: less the concrete's share, or raised to the method's least."""
        design, units, peak = self.design, self.model.case.units, demand.peak_stress
        bursting = demand.role.endswith("bursting")
        if bursting and design.method == "guyon" and peak:
            allowed = design.ft or units.convert(180, "psi", STRESS)
            force = guyon_steel_force(demand.force, peak, allowed)
            f_t, f_max = number(allowed), number(peak)
            if force:
                working = f"{number(demand.force)} x (1 - ({f_t} / {f_max})^2)"
                return force, f"T = S (1 - (f_t / f_max)^2) = {working} = {self._force(force)}"
            return 0.0, f"f_max = {f_max} is within f_t = {f_t} {units.stress}: no steel"
        if bursting and design.method == "missouri" and peak is not None:
            limit = 0.03 * (design.fc or 0)
            against = f"f_max = {number(peak)} against 0.03 f'c = {number(limit)} {units.stress}"
            if peak > limit:
                return demand.force, f"{against}: steel takes the whole tension"
            return 0.0, f"{against}: no steel"
        if demand.role == "spalling" and (least := self._least_spalling()):
            force = max(demand.force, least[0])
            return (
                force,
                f"At least {least[1]} = {self._force(least[0])}, so T = {self._force(force)}",
            )
        return demand.force, ""

    def _least_spalling(self) -> tuple[float, str] | None:
        member, anchors = self.model.member, self.model.case.anchors
        total, largest = (
            sum(abs(a.force) for a in anchors),
            max(anchors, key=lambda a: abs(a.force)),
        )
        force, method = abs(largest.force), self.design.method
        if method in ("aashto-lrfd", "working-stress"):
            return aashto_spalling(total), f"0.02 P = 0.02 x {number(total)}"
        if method == "missouri":
            return 0.10 * force, f"0.10 P = 0.10 x {number(force)}"
        if method == "guyon":
            least, force, offset = max(
                (
                    guyon_spalling(abs(a.force), a.y - member.middle, member.depth),
                    abs(a.force),
                    abs(a.y - member.middle),
                )
                for a in anchors
            )
            return (
                least,
                "(0.04 + 0.20 (2e/d)^3) P = (0.04 + 0.20 x "
                f"{number(2 * offset / member.depth)}^3) x {number(force)}",
            )
        return None

    def _area(self, force: float) -> tuple[float, str]:
        design, units = self.design, self.model.case.units
        share, strength, symbol = (
            (1.0, design.fs, "f_s")
            if design.fs
            else (_STRESS_SHARE[design.method], design.fy, "f_y")
        )
        factor = load_factor(design)
        area = steel_area(force, share * strength * units.stress_factor, factor, design.phi)
        above = "" if factor == 1 else f"{factor:g} "
        factored = design.phi != 1 or design.method == "aashto-lrfd"
        symbols = ["phi"] * factored + [f"{share:g}"] * (share != 1) + [symbol]
        values = (
            [f"{design.phi:g}"] * factored
            + [f"{share:g}"] * (share != 1)
            + [f"{strength:g} {units.stress}"]
        )
        formula = f"{above}T / ({' '.join(symbols)})"
        working = f"{above and above + 'x '}{self._force(force)} / ({' x '.join(values)})"
        return area, f"A = {formula} = {working} = {number(area)} {units.length}2"

    def _layout(self, demand: Demand, bars: int) -> tuple[int, int, float | None]:
        """Legs in a layer, layers, and their spacing. Only bursting steel is spread along x."""
        if not bars or not demand.role.endswith("bursting"):
            return bars, min(bars, 1), None
        span = demand.x_to - demand.x_from
        closest, widest = (self.model.case.units.convert(mm, "mm", LENGTH) for mm in _SPACING_MM)
        room = max(int(span / closest) + 1, 2)
        legs = min(2 * math.ceil(bars / (2 * room)), _MOST_LEGS)
        layers = max(math.ceil(bars / legs), math.ceil(span / widest) + 1, 2)
        return legs, layers, span / (layers - 1)

    def crowding(self, steel: Reinforcement) -> str:
        bar = self.design.bar_in(self.model.case.units)
        if steel.spacing is None or steel.spacing >= 2.5 * bar.diameter:
            return ""
        return (
            f"The {steel.role.replace('_', ' ')} steel is too crowded to place in {bar.name} "
            "bars; try another size."
        )
